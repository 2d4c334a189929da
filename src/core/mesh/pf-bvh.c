/* Closest points and rays on triangles, through a box tree. */
#include "core/mesh/pf-bvh.h"

#include <string.h>

#include "core/mesh/pf-box-tree.h"
#include "core/mesh/pf-simplex.h"

struct PfBvh {
  PfBoxTree *tree;
  int n_vertices; /* up to the last one in use */
  double *positions;
  int *triangles;
};

typedef struct {
  const PfBvh *bvh;
  const double *point, *direction;
  PfBvhFilter filter;
  gconstpointer data;
  PfHit best; /* its triangle is -1 while there is none */
  int n_crossings;
} Query;

PfBvh *
pf_bvh_new (const double *positions, const int *triangles, int n_triangles)
{
  PfBvh *self = g_new0 (PfBvh, 1);

  for (int i = 0; i < 3 * n_triangles; i++)
    self->n_vertices = MAX (self->n_vertices, triangles[i] + 1);
  self->positions = g_memdup2 (positions, sizeof (double[3]) * self->n_vertices);
  self->triangles = g_memdup2 (triangles, sizeof (int[3]) * n_triangles);
  self->tree = pf_box_tree_new (positions, triangles, n_triangles, 3);
  return self;
}

void
pf_bvh_free (PfBvh *self)
{
  if (self == NULL)
    return;
  pf_box_tree_free (self->tree);
  g_free (self->positions);
  g_free (self->triangles);
  g_free (self);
}

void
pf_bvh_refit (PfBvh *self, const double *positions)
{
  if (self->n_vertices == 0)
    return;
  memcpy (self->positions, positions, sizeof (double[3]) * self->n_vertices);
  pf_box_tree_refit (self->tree, positions, self->triangles);
}

/* Keeps a hit that is within reach and passes the filter. Returns the new reach. */
static inline double
offer (Query *query, const PfHit *hit, double reach)
{
  if (!(hit->distance >= 0 && hit->distance <= reach))
    return reach;
  if (query->filter != NULL && !query->filter (hit->triangle, query->data))
    return reach;
  query->best = *hit;
  return hit->distance;
}

/* Distances are squared during this search. */
static double
try_closest (int triangle, double reach, gpointer data)
{
  Query *query = data;
  const double *x = query->bvh->positions;
  const int *v = query->bvh->triangles + 3 * triangle;
  PfHit hit;

  hit.triangle = triangle;
  pf_triangle_closest (x + 3 * v[0], x + 3 * v[1], x + 3 * v[2], query->point, hit.weights);
  pf_vec3_blend (x, v, hit.weights, 3, hit.point);
  hit.distance = pf_vec3_distance_squared (hit.point, query->point);
  return offer (query, &hit, reach);
}

static double
try_ray (int triangle, double reach, gpointer data)
{
  Query *query = data;
  const double *x = query->bvh->positions;
  const int *v = query->bvh->triangles + 3 * triangle;
  PfHit hit = { .triangle = triangle };

  hit.distance = pf_triangle_meet_line (x + 3 * v[0], x + 3 * v[1], x + 3 * v[2], query->point,
                                        query->direction, hit.weights);
  return offer (query, &hit, reach);
}

static double
count_crossing (int triangle, double reach, gpointer data)
{
  Query *query = data;

  query->n_crossings += try_ray (triangle, reach, data) < reach;
  return reach;
}

gboolean
pf_bvh_closest (const PfBvh *self, const double query[3], double max_distance, PfBvhFilter filter,
                gconstpointer data, PfHit *hit)
{
  Query search = { self, query, NULL, filter, data, { .triangle = -1 }, 0 };

  pf_box_tree_search_near (self->tree, query, max_distance * max_distance, try_closest, &search);
  if (search.best.triangle < 0)
    return FALSE;
  *hit = search.best;
  hit->distance = sqrt (hit->distance);
  return TRUE;
}

gboolean
pf_bvh_ray (const PfBvh *self, const double origin[3], const double direction[3],
            double max_distance, PfBvhFilter filter, gconstpointer data, PfHit *hit)
{
  Query search = { self, origin, direction, filter, data, { .triangle = -1 }, 0 };

  pf_box_tree_search_ray (self->tree, origin, direction, max_distance, try_ray, &search);
  if (search.best.triangle < 0)
    return FALSE;
  *hit = search.best;
  pf_vec3_add_scaled (origin, hit->distance, direction, hit->point);
  return TRUE;
}

gboolean
pf_bvh_encloses (const PfBvh *self, const double point[3], PfBvhFilter filter, gconstpointer data)
{
  /* Oblique, so that they meet no edge of a regular shape. */
  static const double directions[3][3] = { { 0.8713, 0.3821, 0.3079 },
                                           { -0.5477, 0.7919, -0.2701 },
                                           { -0.2339, -0.8287, 0.5085 } };
  int votes[2] = { 0, 0 };

  for (int i = 0; votes[0] < 2 && votes[1] < 2; i++) {
    Query search = { self, point, directions[i], filter, data, { .triangle = -1 }, 0 };

    pf_box_tree_search_ray (self->tree, point, directions[i], G_MAXFLOAT / 2, count_crossing,
                            &search);
    votes[search.n_crossings % 2]++;
  }
  return votes[1] == 2;
}
