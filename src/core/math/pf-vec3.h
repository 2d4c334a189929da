/* Vectors of three doubles. An output may be one of the inputs. */
#pragma once

#include <math.h>

static inline void
pf_vec3_set (double x, double y, double z, double out[3])
{
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

static inline void
pf_vec3_copy (const double a[3], double out[3])
{
  pf_vec3_set (a[0], a[1], a[2], out);
}

static inline void
pf_vec3_add (const double a[3], const double b[3], double out[3])
{
  pf_vec3_set (a[0] + b[0], a[1] + b[1], a[2] + b[2], out);
}

static inline void
pf_vec3_sub (const double a[3], const double b[3], double out[3])
{
  pf_vec3_set (a[0] - b[0], a[1] - b[1], a[2] - b[2], out);
}

static inline void
pf_vec3_scale (const double a[3], double s, double out[3])
{
  pf_vec3_set (a[0] * s, a[1] * s, a[2] * s, out);
}

/* out = a + s b */
static inline void
pf_vec3_add_scaled (const double a[3], double s, const double b[3], double out[3])
{
  pf_vec3_set (a[0] + s * b[0], a[1] + s * b[1], a[2] + s * b[2], out);
}

static inline double
pf_vec3_dot (const double a[3], const double b[3])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void
pf_vec3_cross (const double a[3], const double b[3], double out[3])
{
  pf_vec3_set (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0],
               out);
}

static inline double
pf_vec3_length (const double a[3])
{
  return sqrt (pf_vec3_dot (a, a));
}

static inline double
pf_vec3_distance_squared (const double a[3], const double b[3])
{
  double d[3];

  pf_vec3_sub (a, b, d);
  return pf_vec3_dot (d, d);
}

static inline double
pf_vec3_distance (const double a[3], const double b[3])
{
  return sqrt (pf_vec3_distance_squared (a, b));
}

/* Scales a to length 1, unless it is zero. Returns the length it had. */
static inline double
pf_vec3_normalize (double a[3])
{
  double length = pf_vec3_length (a);

  if (length > 0)
    pf_vec3_scale (a, 1 / length, a);
  return length;
}

/* Some unit vector at right angles to a, which is not zero. */
static inline void
pf_vec3_perpendicular (const double a[3], double out[3])
{
  if (fabs (a[0]) > fabs (a[2]))
    pf_vec3_set (-a[1], a[0], 0, out);
  else
    pf_vec3_set (0, -a[2], a[1], out);
  pf_vec3_normalize (out);
}

/* (b - a) x (c - a): the triangle's normal, twice as long as its area. */
static inline void
pf_triangle_normal (const double a[3], const double b[3], const double c[3], double out[3])
{
  double u[3], v[3];

  pf_vec3_sub (b, a, u);
  pf_vec3_sub (c, a, v);
  pf_vec3_cross (u, v, out);
}

/* out = sum of weights[k] * positions[indices[k]] for k < n, with positions as rows of three. */
static inline void
pf_vec3_blend (const double *positions, const int *indices, const double *weights, int n,
               double out[3])
{
  double sum[3] = { 0, 0, 0 };

  for (int k = 0; k < n; k++)
    pf_vec3_add_scaled (sum, weights[k], positions + 3 * indices[k], sum);
  pf_vec3_copy (sum, out);
}
