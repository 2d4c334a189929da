/* Where a plane cuts a triangle surface, as polylines.
 *
 * Each cut triangle gives a segment with two ends, 2 s and 2 s + 1, which lie on two of its edges.
 * Sorting the ends by edge brings neighbours together, and the segments are then walked. */
#include "core/inspect/pf-contour.h"

#include "core/math/pf-vec3.h"

typedef struct {
  int below, above; /* the edge's vertices on each side of the plane */
  int index;
} End;

typedef struct {
  const double *positions;
  const double *heights; /* by vertex, over the plane */
  const End *ends;
  const int *mates; /* by end: the end of another segment on the same edge, or -1 */
  guint8 *walked;   /* by segment */
  PfContour *contour;
} Walk;

static GArray *
find_ends (const double *heights, const int *triangles, int n_triangles)
{
  GArray *ends = g_array_new (FALSE, FALSE, sizeof (End));

  for (const int *v = triangles; v < triangles + 3 * n_triangles; v += 3) {
    const gboolean above[3] = { heights[v[0]] > 0, heights[v[1]] > 0, heights[v[2]] > 0 };
    if (above[0] + above[1] + above[2] == 0 || above[0] + above[1] + above[2] == 3)
      continue;

    End pair[2];
    for (int from = 0; from < 3; from++) {
      int to = (from + 1) % 3;

      if (above[from] && !above[to])
        pair[0] = (End){ v[to], v[from], (int) ends->len };
      else if (!above[from] && above[to])
        pair[1] = (End){ v[from], v[to], (int) ends->len + 1 };
    }
    if (v[0] != v[1] && v[1] != v[2] && v[2] != v[0])
      g_array_append_vals (ends, pair, 2);
  }
  return ends;
}

static int
compare_edges (const void *first, const void *second)
{
  const End *a = first, *b = second;

  return a->below != b->below ? a->below - b->below : a->above - b->above;
}

static int *
find_mates (GArray *ends)
{
  g_autoptr (GArray) sorted = g_array_copy (ends);
  int *mates = g_new (int, ends->len);

  g_array_sort (sorted, compare_edges);
  for (guint i = 0; i < sorted->len; i++) {
    const End *end = &g_array_index (sorted, End, i);

    mates[end->index] = -1;
    if (i + 1 < sorted->len && compare_edges (end, end + 1) == 0) {
      mates[end->index] = end[1].index;
      mates[end[1].index] = end->index;
      i++;
    }
  }
  return mates;
}

static void
add_point (Walk *walk, int index)
{
  const End *end = &walk->ends[index];
  double low = walk->heights[end->below], high = walk->heights[end->above];
  PfContourPoint point = { .vertices = { end->below, end->above }, .along = low / (low - high) };
  const double weights[2] = { 1 - point.along, point.along };

  pf_vec3_blend (walk->positions, point.vertices, weights, 2, point.position);
  g_array_append_val (walk->contour->points, point);
}

static void
reverse (PfContourPoint *points, int n)
{
  for (int i = 0; i < n / 2; i++) {
    PfContourPoint kept = points[i];

    points[i] = points[n - 1 - i];
    points[n - 1 - i] = kept;
  }
}

static void
walk_line (Walk *walk, int start)
{
  GArray *points = walk->contour->points;
  PfContourLine line = { .first = (int) points->len };
  int forward_votes = 0;
  int end = start;

  add_point (walk, start);
  for (; end >= 0 && !walk->walked[end / 2]; end = walk->mates[end ^ 1]) {
    walk->walked[end / 2] = TRUE;
    forward_votes += end % 2 == 0 ? 1 : -1;
    add_point (walk, end ^ 1);
  }
  line.closed = end == start;
  line.n_points = (int) points->len - line.first;
  if (forward_votes < 0)
    reverse (&g_array_index (points, PfContourPoint, line.first), line.n_points);
  g_array_append_val (walk->contour->lines, line);
}

PfContour *
pf_contour_new (const double *positions, int n_vertices, const int *triangles, int n_triangles,
                const double origin[3], const double normal[3])
{
  g_autofree double *heights = g_new (double, n_vertices);
  double level = pf_vec3_dot (origin, normal);
  for (int v = 0; v < n_vertices; v++)
    heights[v] = pf_vec3_dot (positions + 3 * v, normal) - level;

  PfContour *self = g_new (PfContour, 1);
  self->points = g_array_new (FALSE, FALSE, sizeof (PfContourPoint));
  self->lines = g_array_new (FALSE, FALSE, sizeof (PfContourLine));

  g_autoptr (GArray) ends = find_ends (heights, triangles, n_triangles);
  if (ends->len == 0)
    return self;

  g_autofree int *mates = find_mates (ends);
  g_autofree guint8 *walked = g_new0 (guint8, ends->len / 2);
  Walk walk = { positions, heights, &g_array_index (ends, End, 0), mates, walked, self };

  /* Open lines come first, as they must be walked from one of their ends. */
  for (int end = 0; end < (int) ends->len; end++)
    if (mates[end] < 0 && !walked[end / 2])
      walk_line (&walk, end);
  for (int end = 0; end < (int) ends->len; end += 2)
    if (!walked[end / 2])
      walk_line (&walk, end);
  return self;
}

void
pf_contour_free (PfContour *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->points);
  g_array_unref (self->lines);
  g_free (self);
}
