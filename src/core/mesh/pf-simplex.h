/* Measures of single triangles and tets, given by their corners. */
#pragma once

#include <glib.h>

#include "core/math/pf-mat3.h"

/* The edges from a tet's first corner, as columns. */
static inline void
pf_tet_get_edges (const double *positions, const int corners[4], double edges[9])
{
#pragma GCC unroll 3
  for (int k = 0; k < 3; k++)
    pf_vec3_sub (positions + 3 * corners[k + 1], positions + 3 * corners[0], edges + 3 * k);
  pf_mat3_transpose (edges, edges);
}

/* Positive where det [b - a, c - a, d - a] is. */
static inline double
pf_tet_volume (const double a[3], const double b[3], const double c[3], const double d[3])
{
  double normal[3], height[3];

  pf_triangle_normal (a, b, c, normal);
  pf_vec3_sub (d, a, height);
  return pf_vec3_dot (normal, height) / 6;
}

/* The barycentric weights of the triangle's point that is closest to @point. The triangle may be
 * degenerate. */
void pf_triangle_closest (const double a[3], const double b[3], const double c[3],
                          const double point[3], double weights[3]);

/* Where the line origin + t direction meets the triangle, edges included: t, or NAN. */
double pf_triangle_meet_line (const double a[3], const double b[3], const double c[3],
                              const double origin[3], const double direction[3], double weights[3]);
