/* Follows each rim of open edges, and spans it with the triangles of least area (Barequet and
 * Sharir, "Filling gaps in the boundary of a polyhedron", 1995). */
#include "core/mesh/solid/pf-lids.h"

#include <string.h>

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-topology.h"

/* A part whose lids would be larger than this share of its area is a sheet, not a vessel. The lid
 * of a hemisphere has 0.5. */
#define LARGEST_LID 0.6
#define LEAKY_SHARE 0.25

/* Spanning takes cubic time, so a longer rim first loses every other corner. */
#define MAX_CORNERS 64

/* The open edges at each vertex. An end is 2 e for the start of half-edge e, and 2 e + 1 for its
 * other end. The links hold an end, plus one. */
typedef struct {
  const PfSoup *soup;
  int *heads, *links;
  guint8 *walked; /* by half-edge */
} Rims;

static int
get_vertex (const PfSoup *soup, int end)
{
  return soup->triangles[end % 2 == 0 ? end / 2 : pf_edge_next (end / 2)];
}

/* Lists the vertices along edges not yet walked, until it is back at @start or at a dead end. */
static void
walk (Rims *rims, int start, GArray *corners)
{
  int vertex = start;

  g_array_set_size (corners, 0);
  do {
    int end = rims->heads[vertex] - 1;

    g_array_append_val (corners, vertex);
    while (end >= 0 && rims->walked[end / 2])
      end = rims->links[end] - 1;
    rims->heads[vertex] = end < 0 ? 0 : rims->links[end];
    if (end < 0)
      return;
    rims->walked[end / 2] = TRUE;
    vertex = get_vertex (rims->soup, end ^ 1);
  } while (vertex != start);
}

static void
add_span (const int *corners, guint8 apexes[][MAX_CORNERS], int i, int j, GArray *lids)
{
  if (j < i + 2)
    return;
  g_array_append_vals (lids, (int[]){ corners[i], corners[apexes[i][j]], corners[j] }, 1);
  add_span (corners, apexes, i, apexes[i][j], lids);
  add_span (corners, apexes, apexes[i][j], j, lids);
}

static void
span (const double *x, int *corners, int n, GArray *lids)
{
  double areas[MAX_CORNERS][MAX_CORNERS], normal[3];
  guint8 apexes[MAX_CORNERS][MAX_CORNERS];

  for (; n > MAX_CORNERS; n = (n + 1) / 2)
    for (int i = 0; i < n; i += 2) {
      if (i + 1 < n)
        g_array_append_vals (lids, (int[]){ corners[i], corners[i + 1], corners[(i + 2) % n] }, 1);
      corners[i / 2] = corners[i];
    }
  for (int i = n - 2; i >= 0; i--)
    for (int j = i + 1; j < n; j++) {
      areas[i][j] = j == i + 1 ? 0 : INFINITY;
      for (int k = i + 1; k < j; k++) {
        pf_triangle_normal (x + 3 * corners[i], x + 3 * corners[k], x + 3 * corners[j], normal);
        double area = areas[i][k] + areas[k][j] + pf_vec3_length (normal);

        /* A flat hole has many equal lids, among which rounding must not choose. */
        if (area * (1 + 1e-6) < areas[i][j]) {
          areas[i][j] = area;
          apexes[i][j] = k;
        }
      }
    }
  add_span (corners, apexes, 0, n - 1, lids);
}

/* Adds the triangles of all lids to @lids, and a vertex of each hole to @holes. */
static void
span_all (const PfSoup *soup, GArray *lids, GArray *holes, GCancellable *cancellable)
{
  g_autofree int *heads = g_new0 (int, soup->n_vertices), *links = g_new (int, 6 * soup->n_given);
  g_autofree guint8 *walked = g_new0 (guint8, 3 * soup->n_given);
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (int));
  Rims rims = { soup, heads, links, walked };

  for (int end = 0; end < 6 * soup->n_given; end++)
    if (soup->mates[end / 2] == PF_EDGE_OPEN) {
      links[end] = heads[get_vertex (soup, end)];
      heads[get_vertex (soup, end)] = end + 1;
    }
  for (int v = 0; v < soup->n_vertices; v++)
    while (heads[v] != 0 && !g_cancellable_is_cancelled (cancellable)) {
      walk (&rims, v, corners);
      if (corners->len < 3)
        continue;
      g_array_append_val (holes, v);
      span (soup->positions, (int *) corners->data, corners->len, lids);
    }
}

/* Takes the lids off the parts that are sheets, and counts the holes of the others. */
static void
review (PfSoup *self, const GArray *holes)
{
  int n = self->n_vertices;
  g_autofree int *parts = pf_sets_new_connected (n, self->triangles, self->n_given, 3);
  g_autofree double *excess = g_new0 (double, n); /* by part: lid area beyond what it may have */
  double total = 0, loose = 0;

  for (int t = 0; t < self->n_triangles; t++)
    excess[pf_sets_find (parts, self->triangles[3 * t])] +=
      pf_soup_get_area (self, t) * (t < self->n_given ? -LARGEST_LID : 1);
  for (int t = 0; t < self->n_triangles; t++) {
    gboolean sheet = excess[pf_sets_find (parts, self->triangles[3 * t])] > 0;

    if (t < self->n_given) {
      total += pf_soup_get_area (self, t);
      loose += sheet * pf_soup_get_area (self, t);
    } else if (sheet) {
      self->roles[t] = PF_ROLE_IGNORED;
    }
  }
  for (guint i = 0; i < holes->len; i++)
    self->n_holes += excess[pf_sets_find (parts, g_array_index (holes, int, i))] <= 0;
  self->leaky = loose > LEAKY_SHARE * total;
}

void
pf_soup_cover_holes (PfSoup *self, GCancellable *cancellable)
{
  g_autoptr (GArray) lids = g_array_new (FALSE, FALSE, sizeof (int[3]));
  g_autoptr (GArray) holes = g_array_new (FALSE, FALSE, sizeof (int));

  span_all (self, lids, holes, cancellable);
  if (lids->len == 0)
    return;
  self->n_triangles += lids->len;
  self->triangles = g_renew (int, self->triangles, 3 * self->n_triangles);
  self->roles = g_renew (guint8, self->roles, self->n_triangles);
  memcpy (self->triangles + 3 * self->n_given, lids->data, sizeof (int[3]) * lids->len);
  memset (self->roles + self->n_given, PF_ROLE_BARRIER, lids->len);
  review (self, holes);
}
