/* A bounding volume tree over triangles. Queries do not change it, so threads may share them. */
#pragma once

#include <glib.h>

typedef struct PfBvh PfBvh;

typedef struct {
  int triangle;      /* its index as given to pf_bvh_new () */
  double weights[3]; /* barycentric */
  double point[3];
  double distance; /* from the query, or along the ray */
} PfHit;

/* Decides whether a query may return a triangle. */
typedef gboolean (*PfBvhFilter) (int triangle, gconstpointer data);

/* Copies what it needs of positions (n x 3) and triangles (n_triangles x 3). */
PfBvh *pf_bvh_new (const double *positions, const int *triangles, int n_triangles);
void pf_bvh_free (PfBvh *self);

/* Moves the vertices and keeps the tree, which is several times faster than a new one. */
void pf_bvh_refit (PfBvh *self, const double *positions);

/* The closest point within @max_distance, which may be INFINITY. @filter may be NULL. */
gboolean pf_bvh_closest (const PfBvh *self, const double query[3], double max_distance,
                         PfBvhFilter filter, gconstpointer data, PfHit *hit);

/* The first hit on either side of a triangle, along a unit @direction. @filter may be NULL. */
gboolean pf_bvh_ray (const PfBvh *self, const double origin[3], const double direction[3],
                     double max_distance, PfBvhFilter filter, gconstpointer data, PfHit *hit);

/* Whether the triangles enclose a point: whether most rays from it cross them an odd number of
 * times. So their orientation does not matter, nor does a small hole. @filter may be NULL. */
gboolean pf_bvh_encloses (const PfBvh *self, const double point[3], PfBvhFilter filter,
                          gconstpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfBvh, pf_bvh_free)
