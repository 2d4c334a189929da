/* Closest points and line crossings of one triangle. */
#include "core/mesh/pf-simplex.h"

/* Lines that pass this near an edge, in barycentric terms, meet both of its triangles. */
#define EDGE_TOLERANCE 1e-12

/* The t in [0, 1] that minimises |p - t e|, from p.e and e.e. */
static inline double
along_edge (double pe, double ee)
{
  return pe <= 0 ? 0 : pe >= ee ? 1 : pe / ee;
}

/* Minimises |p - s u - t v|^2 over the triangle's plane, and failing that over its three edges. */
void
pf_triangle_closest (const double a[3], const double b[3], const double c[3], const double point[3],
                     double weights[3])
{
  double u[3], v[3], p[3];

  pf_vec3_sub (b, a, u);
  pf_vec3_sub (c, a, v);
  pf_vec3_sub (point, a, p);
  double uu = pf_vec3_dot (u, u), uv = pf_vec3_dot (u, v), vv = pf_vec3_dot (v, v);
  double pu = pf_vec3_dot (p, u), pv = pf_vec3_dot (p, v);
  double det = uu * vv - uv * uv, s = vv * pu - uv * pv, t = uu * pv - uv * pu;

  if (s >= 0 && t >= 0 && s + t <= det && det > 1e-14 * uu * vv) {
    pf_vec3_set (1 - (s + t) / det, s / det, t / det, weights);
    return;
  }

  double ww = uu - 2 * uv + vv, pw = pv - pu - uv + uu; /* the edge w = v - u, seen from b */
  double on_u = along_edge (pu, uu), on_v = along_edge (pv, vv), on_w = along_edge (pw, ww);
  double cost_u = on_u * (on_u * uu - 2 * pu), cost_v = on_v * (on_v * vv - 2 * pv);
  double cost_w = on_w * (on_w * ww - 2 * pw) + uu - 2 * pu;

  if (cost_u <= cost_v && cost_u <= cost_w)
    pf_vec3_set (1 - on_u, on_u, 0, weights);
  else if (cost_v <= cost_w)
    pf_vec3_set (1 - on_v, 0, on_v, weights);
  else
    pf_vec3_set (0, 1 - on_w, on_w, weights);
}

/* Cramer's rule on origin + t direction = a + s u + r v. */
double
pf_triangle_meet_line (const double a[3], const double b[3], const double c[3],
                       const double origin[3], const double direction[3], double weights[3])
{
  double u[3], v[3], p[3], dv[3], pu[3];

  pf_vec3_sub (b, a, u);
  pf_vec3_sub (c, a, v);
  pf_vec3_sub (origin, a, p);
  pf_vec3_cross (direction, v, dv);
  pf_vec3_cross (p, u, pu);
  double inverse = 1 / pf_vec3_dot (u, dv);
  double s = pf_vec3_dot (p, dv) * inverse, r = pf_vec3_dot (direction, pu) * inverse;

  if (!(s >= -EDGE_TOLERANCE && r >= -EDGE_TOLERANCE && s + r <= 1 + EDGE_TOLERANCE))
    return NAN;
  pf_vec3_set (1 - s - r, s, r, weights);
  return pf_vec3_dot (v, pu) * inverse;
}
