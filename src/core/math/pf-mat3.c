#include "core/math/pf-mat3.h"

#define MAX_SWEEPS 16

/* One Jacobi rotation, which makes a[p][q] zero. */
static inline void
rotate (double a[9], double vectors[9], int p, int q)
{
  int r = 3 - p - q;
  double off = a[3 * p + q];

  if (off == 0)
    return;

  double gap = a[4 * q] - a[4 * p];
  double t = 2 * off / (gap + copysign (sqrt (gap * gap + 4 * off * off), gap));
  if (!isfinite (t))
    t = 0;
  double c = 1 / sqrt (1 + t * t), s = t * c;
  double rp = a[3 * r + p], rq = a[3 * r + q];

  a[4 * p] -= t * off;
  a[4 * q] += t * off;
  a[3 * p + q] = a[3 * q + p] = 0;
  a[3 * r + p] = a[3 * p + r] = c * rp - s * rq;
  a[3 * r + q] = a[3 * q + r] = s * rp + c * rq;
  for (int i = 0; i < 9; i += 3) {
    double vp = vectors[i + p], vq = vectors[i + q];

    vectors[i + p] = c * vp - s * vq;
    vectors[i + q] = s * vp + c * vq;
  }
}

/* Swaps two eigenpairs that are out of order, and keeps the vectors a rotation. */
static inline void
order (double values[3], double vectors[9], int p, int q)
{
  double value = values[p];

  if (value <= values[q])
    return;
  values[p] = values[q];
  values[q] = value;
  for (int i = 0; i < 9; i += 3) {
    double entry = vectors[i + p];

    vectors[i + p] = vectors[i + q];
    vectors[i + q] = -entry;
  }
}

void
pf_mat3_eigen (const double a[9], double values[3], double vectors[9])
{
  double m[9], negligible = 1e-30 * pf_mat3_dot (a, a);

  pf_mat3_copy (a, m);
  pf_mat3_identity (vectors);
  for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    if (m[1] * m[1] + m[2] * m[2] + m[5] * m[5] <= negligible)
      break;
    rotate (m, vectors, 0, 1);
    rotate (m, vectors, 0, 2);
    rotate (m, vectors, 1, 2);
  }
  pf_vec3_set (m[0], m[4], m[8], values);
  order (values, vectors, 0, 1);
  order (values, vectors, 1, 2);
  order (values, vectors, 0, 1);
}

void
pf_mat3_from_eigen (const double values[3], const double vectors[9], double out[9])
{
  double scaled[9];

  for (int i = 0; i < 9; i++)
    scaled[i] = vectors[i] * values[i % 3];
  pf_mat3_mul_nt (scaled, vectors, out);
}

/* With a'a = V diag (s^2) V', the columns of U are a v / s. The two longest are taken from a, and
 * the third is their cross product, so that U V' is proper even where a is flat or inverted. */
void
pf_mat3_polar (const double a[9], double rotation[9], double *stretch)
{
  double m[9], values[3], vt[9], ut[9];

  pf_mat3_mul_tn (a, a, m);
  pf_mat3_eigen (m, values, vt);
  pf_mat3_transpose (vt, vt);
  pf_mat3_mul_nt (vt, a, ut);

  double longest = pf_vec3_normalize (ut + 6);
  if (longest == 0)
    pf_vec3_copy (vt + 6, ut + 6);
  pf_vec3_add_scaled (ut + 3, -pf_vec3_dot (ut + 3, ut + 6), ut + 6, ut + 3);
  if (pf_vec3_normalize (ut + 3) <= 1e-12 * longest)
    pf_vec3_perpendicular (ut + 6, ut + 3);
  pf_vec3_cross (ut + 3, ut + 6, ut);

  pf_mat3_mul_tn (ut, vt, m);
  if (stretch != NULL)
    pf_mat3_mul_tn (m, a, stretch);
  pf_mat3_copy (m, rotation);
}

void
pf_mat3_rotation (const double w[3], double out[9])
{
  double axis[3];

  pf_vec3_copy (w, axis);
  double angle = pf_vec3_normalize (axis), c = cos (angle), s = sin (angle);
  const double turn[9] = { 0, -axis[2], axis[1], axis[2], 0, -axis[0], -axis[1], axis[0], 0 };

  for (int i = 0; i < 9; i++)
    out[i] = (i % 4 == 0) * c + s * turn[i] + (1 - c) * axis[i / 3] * axis[i % 3];
}
