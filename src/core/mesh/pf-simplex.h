/* Measures of single triangles and tets, given by their corners. */
#pragma once

#include <glib.h>

#include "core/math/pf-vec3.h"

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
