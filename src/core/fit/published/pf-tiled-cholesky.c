#include "core/fit/published/pf-tiled-cholesky.h"

#include <cblas.h>

#include "core/math/pf-dense.h"

#define TILE 192

/* The tile at (row, column) loses the product of what lies left of it and left of the diagonal. */
static void
eliminate (double *a, int n, int row, int column)
{
  G_GNUC_UNUSED g_auto (PfSerialScope) serial = pf_serial_scope_begin ();
  double *rows = a + (gsize) row * n;

  cblas_dgemm (CblasRowMajor, CblasNoTrans, CblasTrans, MIN (TILE, n - row), MIN (TILE, n - column),
               column, -1, rows, n, a + (gsize) column * n, n, 1, rows + column, n);
}

/* Factors a tile on the diagonal, and leaves a compact copy in @pivot. */
static gboolean
factor_pivot (double *a, int n, int column, double *pivot)
{
  int width = MIN (TILE, n - column);
  double *corner = a + (gsize) column * n + column;

  eliminate (a, n, column, column);
  for (gsize i = 0; i < (gsize) width; i++)
    memcpy (pivot + i * width, corner + i * n, width * sizeof (double));
  if (!pf_dense_factor (pivot, width))
    return FALSE;
  for (gsize i = 0; i < (gsize) width; i++)
    memcpy (corner + i * n, pivot + i * width, width * sizeof (double));
  return TRUE;
}

gboolean
pf_tiled_cholesky_factor (double *a, int n, int threads, GCancellable *cancellable)
{
  g_autofree double *pivot = g_new (double, TILE *TILE);

  for (int column = 0; column < n; column += TILE) {
    if (g_cancellable_is_cancelled (cancellable) || !factor_pivot (a, n, column, pivot))
      return FALSE;

#pragma omp parallel for num_threads(threads) schedule(dynamic) if (column + 2 * TILE < n)
    for (int row = column + TILE; row < n; row += TILE) {
      if (g_cancellable_is_cancelled (cancellable))
        continue;
      eliminate (a, n, row, column);
      pf_dense_solve_lower (pivot, TILE, FALSE, a + (gsize) row * n + column, MIN (TILE, n - row),
                            n);
    }
  }
  return TRUE;
}
