/* Where a plane cuts a triangle surface, as polylines. */
#pragma once

#include <glib.h>

typedef struct {
  double position[3];
  int vertices[2]; /* the edge that it lies on */
  double along;    /* from 0 at the first of them to 1 at the second */
} PfContourPoint;

/* Lines run anticlockwise around the inside, seen from where the plane's normal points, if most of
 * their triangles face outward. */
typedef struct {
  int first, n_points; /* a closed line ends with its first point again */
  gboolean closed;
} PfContourLine;

typedef struct {
  GArray *points; /* PfContourPoint */
  GArray *lines;  /* PfContourLine */
} PfContour;

/* Triangles are joined where they share vertices, so weld them first. */
PfContour *pf_contour_new (const double *positions, int n_vertices, const int *triangles,
                           int n_triangles, const double origin[3], const double normal[3]);
void pf_contour_free (PfContour *self);

/* The value at a point, from one value by vertex. */
static inline double
pf_contour_point_blend (const PfContourPoint *self, const double *values)
{
  return (1 - self->along) * values[self->vertices[0]] + self->along * values[self->vertices[1]];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfContour, pf_contour_free)
