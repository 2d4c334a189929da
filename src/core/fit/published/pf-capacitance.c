#include "core/fit/published/pf-capacitance.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/fit/published/pf-tiled-cholesky.h"
#include "core/math/pf-dense.h"
#include "core/pf-error.h"

static guint64
count_entries (int n_points)
{
  return 9 * (guint64) n_points * n_points;
}

static gboolean
refuse (int n_points, GError **error)
{
  g_autofree char *size = g_format_size (count_entries (n_points) * sizeof (double));

  return pf_fail (error, PF_ERROR_LIMIT,
                  g_dngettext (GETTEXT_PACKAGE,
                               "For %d point the published method needs a matrix of %s, which is "
                               "too much for this computer. Use the fast method, or fewer points.",
                               "For %d points the published method needs a matrix of %s, which is "
                               "too much for this computer. Use the fast method, or fewer points.",
                               n_points),
                  n_points, size);
}

gboolean
pf_capacitance_check_size (int n_points, GError **error)
{
  return pf_dense_fits_in_memory (count_entries (n_points)) || refuse (n_points, error);
}

/* Fills PF_LANES rows of C, from @first on, up to the diagonal. The paper stores all of Z, which
 * for a liver is 2.6 GB. Here its rows are used as they are made. */
static void
fill_rows (const PfJacobian *jacobian, const PfTetLaplacian *laplacian, const PfBlock *block,
           int first, double *matrix)
{
  int n = jacobian->n_rows, count = MIN (PF_LANES, n - first);

  memset (block->rows, 0, n * sizeof (PfLanes));
  for (int lane = 0; lane < count; lane++)
    block->rows[first + lane][lane] = 1;
  pf_jacobian_pull (jacobian, block);
  pf_tet_laplacian_solve_squared (laplacian, block->strains);
  pf_jacobian_push (jacobian, block);

  for (int lane = 0; lane < count; lane++) {
    int i = first + lane;

    for (int j = 0; j <= i; j++)
      matrix[(gsize) i * n + j] = block->rows[j][lane] + (i == j);
  }
}

double *
pf_capacitance_dup_factor (const PfJacobian *jacobian, const PfTetLaplacian *laplacian, int threads,
                           GCancellable *cancellable, GError **error)
{
  int n = jacobian->n_rows;
  g_autofree double *matrix = g_try_new0 (double, count_entries (n / 3));

  if (matrix == NULL) {
    refuse (n / 3, error);
    return NULL;
  }

#pragma omp parallel num_threads(threads)
  {
    g_auto (PfBlock) block = pf_block_new (jacobian);

#pragma omp for schedule(dynamic) nowait
    for (int first = 0; first < n; first += PF_LANES)
      if (!g_cancellable_is_cancelled (cancellable))
        fill_rows (jacobian, laplacian, &block, first, matrix);
  }

  if (pf_tiled_cholesky_factor (matrix, n, threads, cancellable))
    return g_steal_pointer (&matrix);
  if (!g_cancellable_set_error_if_cancelled (cancellable, error))
    pf_fail (error, PF_ERROR_FIT, _ ("The weights alpha and beta are too large to compute with"));
  return NULL;
}
