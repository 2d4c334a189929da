/* One damped Gauss-Newton step of the fast method, solved in the space of the rows.
 *
 * With Z = A J, the step dS and the rigid amounts t minimise
 *
 *   |S + dS|^2_B + damping |dS|^2_B + (1 + damping) |t|^2 / P + |r + Z dS + N t|^2 / noise.
 *
 * With c = 1 / (1 + damping), that is dS = B^-1 Z' y - c S and t = P N' y, where
 *
 *   (Z B^-1 Z' + N P N' + noise / c) y = c Z S - r.
 *
 * Z is never formed: a product with this matrix costs two solves with K and one with B. */
#pragma once

#include "core/fit/pf-posterior.h"

typedef struct {
  const GArray *rows;  /* PfRow */
  const double *noise; /* by row: its variance, already divided by c */
  double damping;
  const PfPosterior *preconditioner; /* of the same rows and noise */

  /* The solve ends when its error at the rows, as a root mean square in units of their noise, is
   * below the first plus the second times the size of the step there. */
  double absolute_tolerance, relative_tolerance;
} PfStepProblem;

typedef struct {
  double *strain;       /* dS */
  double *displacement; /* J dS */
  double rigid[6];      /* t */
  double *residuals;    /* by row: r + Z dS + N t */
  int n_products;
} PfStep;

/* The shape must be linearised. Returns NULL when cancelled. */
PfStep *pf_step_new (const PfShape *shape, const PfStepProblem *problem, GCancellable *cancellable,
                     GError **error);
void pf_step_free (PfStep *self);

/* A new array of Z S - r: what the rows would ask of a step from no strain. */
double *pf_step_dup_demands (const PfShape *shape, const GArray *rows);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfStep, pf_step_free)
