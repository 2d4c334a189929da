/* Two triangles cross where an edge of one passes through the other. Touching is not crossing, so
 * the seams of a surface that is not welded do not count. */
#include "core/mesh/pf-intersect.h"

#include <string.h>

#include "core/mesh/pf-box-tree.h"
#include "core/mesh/pf-simplex.h"

/* A point this near a triangle's plane, relative to the triangle's size, lies on it. */
#define FLATNESS 1e-7

typedef struct {
  const double *positions;
  const int *triangles;
  int most_shared; /* vertices that a pair may share and still be tested */
  guint8 *crossing;
  int current;
} Search;

static gboolean
pierces (const double *const edges[3], const double *const face[3])
{
  double normal[3], heights[3], offset[3], weights[3];

  pf_triangle_normal (face[0], face[1], face[2], normal);
  double margin = FLATNESS * sqrt (pf_vec3_normalize (normal));
  for (int k = 0; k < 3; k++) {
    pf_vec3_sub (edges[k], face[0], offset);
    heights[k] = pf_vec3_dot (offset, normal);
  }
  for (int k = 0; k < 3; k++) {
    int next = (k + 1) % 3;

    if (MIN (heights[k], heights[next]) >= -margin || MAX (heights[k], heights[next]) <= margin)
      continue;
    pf_vec3_sub (edges[next], edges[k], offset);
    if (!isnan (pf_triangle_meet_line (face[0], face[1], face[2], edges[k], offset, weights)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
test_pair (int other, gpointer data)
{
  Search *search = data;
  const double *first[3], *second[3];
  int n_shared = 0;

  if (other >= search->current)
    return TRUE;
  for (int k = 0; k < 3; k++) {
    first[k] = search->positions + 3 * search->triangles[3 * search->current + k];
    second[k] = search->positions + 3 * search->triangles[3 * other + k];
  }
  for (int k = 0; k < 9; k++)
    n_shared += pf_vec3_distance_squared (first[k / 3], second[k % 3]) == 0;
  if (n_shared <= search->most_shared && (pierces (first, second) || pierces (second, first)))
    search->crossing[other] = search->crossing[search->current] = TRUE;
  return TRUE;
}

static int
mark (const double *positions, const int *triangles, int n_triangles, int most_shared,
      guint8 *crossing)
{
  g_autoptr (PfBoxTree) tree = pf_box_tree_new (positions, triangles, n_triangles, 3);
  Search search = { positions, triangles, most_shared, crossing, 0 };
  int count = 0;

  memset (crossing, 0, n_triangles);
  for (; search.current < n_triangles; search.current++) {
    double corners[9];

    for (int k = 0; k < 3; k++)
      pf_vec3_copy (positions + 3 * triangles[3 * search.current + k], corners + 3 * k);
    pf_box_tree_visit (tree, corners, 3, test_pair, &search);
  }
  for (int t = 0; t < n_triangles; t++)
    count += crossing[t];
  return count;
}

int
pf_count_self_intersections (const double *positions, const int *triangles, int n_triangles)
{
  g_autofree guint8 *crossing = g_new (guint8, n_triangles + 1);

  return mark (positions, triangles, n_triangles, 0, crossing);
}

int
pf_mark_self_intersections (const double *positions, const int *triangles, int n_triangles,
                            guint8 *crossing)
{
  return mark (positions, triangles, n_triangles, 1, crossing);
}
