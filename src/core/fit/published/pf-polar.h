/* The derivatives of R = Polar (F), where F = R S with S symmetric and positive definite.
 * Paper: "Gradient and Hessian of Polar (F)", and "Second derivative of polar decomposition".
 *
 * They are taken along any directions dF. Unit matrices give the paper's partial derivatives. */
#pragma once

typedef struct {
  double f[9], rotation[9];
  double values[3], vectors[9]; /* the eigenvalues and eigenvectors of S */
  double stretch_inverse[9];
} PfPolar;

/* det F must be positive. */
PfPolar pf_polar_new (const double f[9]);

/* dR, as F moves along @a. */
void pf_polar_get_slope (const PfPolar *self, const double a[9], double out[9]);

/* d2R, as F moves along @a and along @b. */
void pf_polar_get_curvature (const PfPolar *self, const double a[9], const double b[9],
                             double out[9]);
