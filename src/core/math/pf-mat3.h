/* 3 x 3 matrices as nine doubles, row by row. An output may be one of the inputs.
 * A symmetric matrix is also kept as six: xx, xy, xz, yy, yz, zz. */
#pragma once

#include <string.h>

#include "core/math/pf-vec3.h"

static inline void
pf_mat3_identity (double out[9])
{
  for (int i = 0; i < 9; i++)
    out[i] = i % 4 == 0;
}

static inline void
pf_mat3_copy (const double a[9], double out[9])
{
  memmove (out, a, 9 * sizeof (double));
}

static inline void
pf_mat3_transpose (const double a[9], double out[9])
{
  const double t[9] = { a[0], a[3], a[6], a[1], a[4], a[7], a[2], a[5], a[8] };

  pf_mat3_copy (t, out);
}

/* out = a b */
static inline void
pf_mat3_mul (const double a[9], const double b[9], double out[9])
{
  double c[9];

#pragma GCC unroll 3
  for (int i = 0; i < 9; i += 3) {
    c[i] = a[i] * b[0] + a[i + 1] * b[3] + a[i + 2] * b[6];
    c[i + 1] = a[i] * b[1] + a[i + 1] * b[4] + a[i + 2] * b[7];
    c[i + 2] = a[i] * b[2] + a[i + 1] * b[5] + a[i + 2] * b[8];
  }
  pf_mat3_copy (c, out);
}

/* out = a b' */
static inline void
pf_mat3_mul_nt (const double a[9], const double b[9], double out[9])
{
  double t[9];

  pf_mat3_transpose (b, t);
  pf_mat3_mul (a, t, out);
}

/* out = a' b */
static inline void
pf_mat3_mul_tn (const double a[9], const double b[9], double out[9])
{
  double t[9];

  pf_mat3_transpose (a, t);
  pf_mat3_mul (t, b, out);
}

/* out = a v */
static inline void
pf_mat3_apply (const double a[9], const double v[3], double out[3])
{
  pf_vec3_set (pf_vec3_dot (a, v), pf_vec3_dot (a + 3, v), pf_vec3_dot (a + 6, v), out);
}

/* The sum of the products of matching entries, a : b. */
static inline double
pf_mat3_dot (const double a[9], const double b[9])
{
  return pf_vec3_dot (a, b) + pf_vec3_dot (a + 3, b + 3) + pf_vec3_dot (a + 6, b + 6);
}

static inline double
pf_mat3_det (const double a[9])
{
  double c[3];

  pf_vec3_cross (a + 3, a + 6, c);
  return pf_vec3_dot (a, c);
}

/* The derivative of det (a), which is det (a) times the inverse transpose. */
static inline void
pf_mat3_cofactor (const double a[9], double out[9])
{
  double c[9];

  pf_vec3_cross (a + 3, a + 6, c);
  pf_vec3_cross (a + 6, a, c + 3);
  pf_vec3_cross (a, a + 3, c + 6);
  pf_mat3_copy (c, out);
}

/* Returns det (a); where that is zero, the inverse is not finite. */
static inline double
pf_mat3_invert (const double a[9], double out[9])
{
  double c[9];

  pf_mat3_cofactor (a, c);
  double det = pf_vec3_dot (a, c);
  for (int i = 0; i < 9; i += 3)
    pf_vec3_scale (c + i, 1 / det, c + i);
  pf_mat3_transpose (c, out);
  return det;
}

static inline void
pf_mat3_from_symmetric (const double s[6], double out[9])
{
  const double m[9] = { s[0], s[1], s[2], s[1], s[3], s[4], s[2], s[4], s[5] };

  pf_mat3_copy (m, out);
}

/* The symmetric part of a. */
static inline void
pf_mat3_to_symmetric (const double a[9], double out[6])
{
  pf_vec3_set (a[0], (a[1] + a[3]) / 2, (a[2] + a[6]) / 2, out);
  pf_vec3_set (a[4], (a[5] + a[7]) / 2, a[8], out + 3);
}

/* For a symmetric a: a = vectors diag (values) vectors', with the values rising and the vectors
 * as the columns of a rotation. */
void pf_mat3_eigen (const double a[9], double values[3], double vectors[9]);

/* out = vectors diag (values) vectors' */
void pf_mat3_from_eigen (const double values[3], const double vectors[9], double out[9]);

/* a = rotation stretch, with a proper rotation and a symmetric stretch, which may be NULL. */
void pf_mat3_polar (const double a[9], double rotation[9], double *stretch);

/* The rotation about w by the angle |w|. */
void pf_mat3_rotation (const double w[3], double out[9]);
