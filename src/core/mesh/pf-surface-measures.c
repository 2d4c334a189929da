/* Measures a surface, with nearly coincident vertices taken as one. */
#include "core/mesh/pf-surface-measures.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-topology.h"

#define TOLERANCE 1e-6 /* of the diagonal */
#define CELL 8.0       /* tolerances; most vertices then have all their twins in their own cell */

/* The places found so far, in a hashed grid. */
typedef struct {
  const double *positions;
  const double *origin;
  double tolerance;
  guint n_buckets;
  int *heads; /* by bucket: its last vertex plus 1, or 0 */
  int *next;  /* by vertex: the one before it in its bucket, likewise */
} Grid;

static int
get_cell (const Grid *grid, const double position[3], int axis, int offset)
{
  double cell = ((position[axis] - grid->origin[axis]) / grid->tolerance + offset) / CELL;

  /* In a tangled volume mesh, a vertex may lie far outside the boundary's box. */
  return (int) floor (CLAMP (cell, -1e9, 1e9));
}

static guint
get_bucket (const Grid *grid, int i, int j, int k)
{
  return ((guint) i * 73856093U ^ (guint) j * 19349663U ^ (guint) k * 83492791U) % grid->n_buckets;
}

/* An earlier vertex at the same place, or else @vertex, which is then added. */
static int
find_place (Grid *grid, int vertex)
{
  const double *p = grid->positions + 3 * vertex;

  for (int i = get_cell (grid, p, 0, -1); i <= get_cell (grid, p, 0, 1); i++)
    for (int j = get_cell (grid, p, 1, -1); j <= get_cell (grid, p, 1, 1); j++)
      for (int k = get_cell (grid, p, 2, -1); k <= get_cell (grid, p, 2, 1); k++)
        for (int v = grid->heads[get_bucket (grid, i, j, k)] - 1; v >= 0; v = grid->next[v] - 1)
          if (pf_vec3_distance (p, grid->positions + 3 * v) <= grid->tolerance)
            return v;

  guint bucket =
    get_bucket (grid, get_cell (grid, p, 0, 0), get_cell (grid, p, 1, 0), get_cell (grid, p, 2, 0));
  grid->next[vertex] = grid->heads[bucket];
  grid->heads[bucket] = vertex + 1;
  return vertex;
}

/* Fills @places for each vertex in use, and returns how many differ. */
static int
find_places (const PfSurface *self, const double bounds[6], int *places)
{
  g_autofree gboolean *used = g_new0 (gboolean, self->n_vertices);
  g_autofree int *heads = g_new0 (int, 2 * self->n_vertices + 1);
  g_autofree int *next = g_new (int, self->n_vertices);
  double tolerance = MAX (TOLERANCE * pf_vec3_distance (bounds, bounds + 3), 1e-100);
  Grid grid = { self->positions, bounds, tolerance, 2 * self->n_vertices + 1, heads, next };
  int count = 0;

  for (int k = 0; k < 3 * self->n_triangles; k++)
    used[self->triangles[k]] = TRUE;
  for (int k = 0; k < 4 * self->n_tets; k++)
    used[self->tets[k]] = TRUE;
  for (int v = 0; v < self->n_vertices; v++) {
    places[v] = used[v] ? find_place (&grid, v) : -1;
    count += places[v] == v;
  }
  return count;
}

/* A triangle with two corners at one place covers nothing, and does not count. */
static gboolean
is_closed (const PfSurface *self, const int *places)
{
  g_autofree int *triangles = g_new (int, 3 * self->n_triangles);
  int n = 0;

  for (int t = 0; t < self->n_triangles; t++) {
    int *corners = triangles + 3 * n;

    for (int k = 0; k < 3; k++)
      corners[k] = places[self->triangles[3 * t + k]];
    n += corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0];
  }

  g_autofree int *pairs = pf_pair_edges (triangles, n, self->n_vertices);
  for (int edge = 0; edge < 3 * n; edge++)
    if (pairs[edge] < 0)
      return FALSE;
  return n > 0;
}

static double
get_area (const PfSurface *self)
{
  double area = 0;

  for (int t = 0; t < self->n_triangles; t++) {
    const int *corners = self->triangles + 3 * t;
    double normal[3];

    pf_triangle_normal (self->positions + 3 * corners[0], self->positions + 3 * corners[1],
                        self->positions + 3 * corners[2], normal);
    area += pf_vec3_length (normal) / 2;
  }
  return area;
}

PfSurfaceMeasures
pf_surface_measure (const PfSurface *self)
{
  g_autofree int *places = g_new (int, self->n_vertices);
  PfSurfaceMeasures measures = {
    .n_triangles = self->n_triangles,
    .n_tets = self->n_tets,
    .textured = pf_surface_is_textured (self),
    .area = get_area (self),
  };

  pf_surface_get_bounds (self, NULL, measures.bounds, measures.bounds + 3);
  measures.n_vertices = find_places (self, measures.bounds, places);
  measures.closed = is_closed (self, places);
  return measures;
}
