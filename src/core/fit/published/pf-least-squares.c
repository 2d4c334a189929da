#include "core/fit/published/pf-least-squares.h"

#include "core/math/pf-dense.h"

/* Raising the diagonal by this share outweighs its rounding, so the factor always exists. */
#define ROUNDING 1e-12

void
pf_least_squares_fit (const double *vectors, int n, int length, double ridge, double *wanted,
                      double *amounts)
{
  double normal[36];

  pf_dense_multiply (vectors, vectors, length, n, n, length, normal);
  for (int i = 0; i < n; i++)
    normal[i * n + i] += ridge + ROUNDING * normal[i * n + i];
  pf_dense_factor (normal, n);
  pf_dense_apply (vectors, n, length, FALSE, wanted, amounts);
  pf_dense_solve_lower (normal, n, FALSE, amounts, 1, n);
  pf_dense_solve_lower (normal, n, TRUE, amounts, 1, n);
  for (int i = 0; i < n; i++)
    pf_dense_add_scaled (wanted, -amounts[i], vectors + (gsize) i * length, length);
}
