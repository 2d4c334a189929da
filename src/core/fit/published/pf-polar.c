#include "core/fit/published/pf-polar.h"

#include "core/math/pf-mat3.h"

PfPolar
pf_polar_new (const double f[9])
{
  PfPolar self;
  double stretch[9];

  pf_mat3_copy (f, self.f);
  pf_mat3_polar (f, self.rotation, stretch);
  pf_mat3_eigen (stretch, self.values, self.vectors);
  pf_mat3_invert (stretch, self.stretch_inverse);
  return self;
}

/* out -= a b */
static void
subtract_product (const double a[9], const double b[9], double out[9])
{
  double product[9];

  pf_mat3_mul (a, b, product);
  for (int i = 0; i < 9; i++)
    out[i] -= product[i];
}

/* Solves Sylvester's equation X S + S X = C + C'. Its matrix, the Kronecker sum of S with itself,
 * is diagonal in the eigenvectors of S, with the sums of two eigenvalues as its entries. */
static void
solve_sylvester (const PfPolar *self, const double c[9], double x[9])
{
  double turned[9];

  pf_mat3_mul_tn (self->vectors, c, turned);
  pf_mat3_mul (turned, self->vectors, turned);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      x[3 * i + j] = (turned[3 * i + j] + turned[3 * j + i]) / (self->values[i] + self->values[j]);
  pf_mat3_mul (self->vectors, x, x);
  pf_mat3_mul_nt (x, self->vectors, x);
}

/* From S S = F'F: dS S + S dS = F' dF + dF' F. From F = R S: dR = (dF - R dS) S^-1. */
static void
differentiate (const PfPolar *self, const double df[9], double dr[9], double ds[9])
{
  double c[9];

  pf_mat3_mul_tn (self->f, df, c);
  solve_sylvester (self, c, ds);
  pf_mat3_copy (df, dr);
  subtract_product (self->rotation, ds, dr);
  pf_mat3_mul (dr, self->stretch_inverse, dr);
}

void
pf_polar_get_slope (const PfPolar *self, const double a[9], double out[9])
{
  double ds[9];

  differentiate (self, a, out, ds);
}

/* Once more: S_ab S + S S_ab = C + C', with C = a' b - S_a S_b,
 * and R_ab = -(R S_ab + R_a S_b + R_b S_a) S^-1. */
void
pf_polar_get_curvature (const PfPolar *self, const double a[9], const double b[9], double out[9])
{
  double r_a[9], s_a[9], r_b[9], s_b[9], c[9], s_ab[9], sum[9] = { 0 };

  differentiate (self, a, r_a, s_a);
  differentiate (self, b, r_b, s_b);
  pf_mat3_mul_tn (a, b, c);
  subtract_product (s_a, s_b, c);
  solve_sylvester (self, c, s_ab);

  subtract_product (self->rotation, s_ab, sum);
  subtract_product (r_a, s_b, sum);
  subtract_product (r_b, s_a, sum);
  pf_mat3_mul (sum, self->stretch_inverse, out);
}
