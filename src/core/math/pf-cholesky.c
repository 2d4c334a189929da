/* The matrix, and the shape of its factor, which CHOLMOD finds. */
#include "config.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/math/pf-cholesky-private.h"
#include "core/math/pf-dense.h"
#include "core/pf-error.h"

/* A supernode's rows times its columns squared is kept below this. No call to BLAS then takes more
 * than twice as many operations, so that cancelling takes a fraction of a second at any size. */
#define MAX_WORK 4e9

static void
lay_out_matrix (PfCholesky *self)
{
  const PfGraph *graph = self->graph;
  int b = self->block, n = b * graph->n_nodes, at = 0;
  gsize n_entries = (gsize) b * b * graph->starts[graph->n_nodes];
  int *starts = g_new (int, n + 1), *rows = g_new (int, n_entries);

  for (int column = 0; column < n; column++) {
    starts[column] = at;
    for (int k = graph->starts[column / b]; k < graph->starts[column / b + 1]; k++)
      for (int c = 0; c < b; c++)
        rows[at++] = b * graph->lower[k] + c;
  }
  starts[n] = at;
  self->matrix = (cholmod_sparse){
    .nrow = n,
    .ncol = n,
    .nzmax = n_entries,
    .p = starts,
    .i = rows,
    .x = g_new0 (double, n_entries),
    .stype = 1,
    .itype = CHOLMOD_INT,
    .xtype = CHOLMOD_REAL,
    .sorted = TRUE,
    .packed = TRUE,
  };
}

/* Takes over the supernodes of an analysis, and cuts the largest into several. */
static void
list_supernodes (PfCholesky *self, const cholmod_factor *shape)
{
  const int *columns = shape->super, *starts = shape->pi, *rows = shape->s;
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (PfSupernode));

  self->order = g_memdup2 (shape->Perm, shape->n * sizeof (int));
  self->rows = g_new (int, shape->ssize);
  for (gsize k = 0; k < shape->ssize; k++)
    self->rows[k] = self->order[rows[k]];
  for (gsize s = 0; s < shape->nsuper; s++)
    for (int done = 0, width = columns[s + 1] - columns[s]; done < width;) {
      int n_rows = starts[s + 1] - starts[s] - done;
      const PfSupernode node = { MIN (width - done, (int) sqrt (MAX_WORK / n_rows)), n_rows,
                                 self->rows + starts[s] + done, NULL };

      g_array_append_val (nodes, node);
      done += node.n_columns;
    }
  self->n_nodes = (int) nodes->len;
  self->nodes = g_array_steal (nodes, NULL);
}

static void
allocate_values (PfCholesky *self)
{
  gsize total = 0;

  for (const PfSupernode *node = self->nodes; node < self->nodes + self->n_nodes; node++) {
    self->tallest = MAX (self->tallest, node->n_rows);
    self->largest = MAX (self->largest, (gsize) node->n_rows * node->n_columns);
    total += (gsize) node->n_rows * node->n_columns;
  }
  if (pf_dense_fits_in_memory (total))
    self->values = g_try_new (double, total);

  double *values = self->values;
  for (int s = 0; s < self->n_nodes && values != NULL; s++) {
    self->nodes[s].values = values;
    values += (gsize) self->nodes[s].n_rows * self->nodes[s].n_columns;
  }
}

/* CHOLMOD fails where it runs out of memory, or the factor has more entries than an int counts. */
static void
analyse (PfCholesky *self)
{
  int b = self->block, n = b * self->graph->n_nodes;
  g_autofree int *order = g_new (int, n);

  for (int i = 0; i < n; i++)
    order[i] = b * self->graph->order[i / b] + i % b;

  cholmod_factor *shape = cholmod_analyze_p (&self->matrix, order, NULL, 0, &self->common);
  if (shape != NULL && shape->is_super) {
    list_supernodes (self, shape);
    allocate_values (self);
  }
  cholmod_free_factor (&shape, &self->common);
}

PfCholesky *
pf_cholesky_new (const PfGraph *graph, int block)
{
  PfCholesky *self = g_new0 (PfCholesky, 1);

  self->graph = graph;
  self->block = block;
  cholmod_start (&self->common);
  self->common.print = 0;
  self->common.supernodal = CHOLMOD_SUPERNODAL;
  self->common.nmethods = 1;
  self->common.method[0].ordering = CHOLMOD_GIVEN;
  /* Merged supernodes carry zeros through every solve, so merge fewer than CHOLMOD would. */
  self->common.zrelax[0] = 0.2;
  self->common.zrelax[1] = 0.05;
  self->common.zrelax[2] = 0.02;
  lay_out_matrix (self);
  if (graph->order != NULL)
    analyse (self);
  return self;
}

void
pf_cholesky_free (PfCholesky *self)
{
  if (self == NULL)
    return;
  cholmod_finish (&self->common);
  g_free (self->matrix.p);
  g_free (self->matrix.i);
  g_free (self->matrix.x);
  g_free (self->order);
  g_free (self->nodes);
  g_free (self->rows);
  g_free (self->values);
  g_free (self);
}

static gboolean
fail_too_large (GError **error)
{
  return pf_fail (error, PF_ERROR_LIMIT,
                  _ ("The mesh is too large to solve in the memory available. Use fewer "
                     "tetrahedra."));
}

gboolean
pf_cholesky_check_size (const PfCholesky *self, GError **error)
{
  return self->values != NULL || fail_too_large (error);
}

void
pf_cholesky_clear (PfCholesky *self)
{
  memset (self->matrix.x, 0, self->matrix.nzmax * sizeof (double));
}

void
pf_cholesky_add (PfCholesky *self, int i, int j, const double *values)
{
  int b = self->block, low = MIN (i, j), high = MAX (i, j);
  int first = self->graph->starts[high], height = self->graph->starts[high + 1] - first, slot = 0;
  int row_step = i <= j ? b : 1, column_step = i <= j ? 1 : b;

  while (slot < height && self->graph->lower[first + slot] != low)
    slot++;
  g_return_if_fail (slot < height);

  double *entries = (double *) self->matrix.x + (gsize) b * b * first + b * slot;
  for (int column = 0; column < b; column++)
    for (int row = 0; row < b; row++)
      entries[column * b * height + row] += values[row * row_step + column * column_step];
}

gboolean
pf_cholesky_factor (PfCholesky *self, GCancellable *cancellable, GError **error)
{
  if (!pf_cholesky_check_size (self, error))
    return FALSE;

  cholmod_sparse *lower =
    cholmod_ptranspose (&self->matrix, 1, self->order, NULL, 0, &self->common);
  if (lower == NULL)
    return fail_too_large (error);

  gboolean factored = pf_cholesky_eliminate (self, lower, cancellable);
  cholmod_free_sparse (&lower, &self->common);
  if (!factored && !g_cancellable_set_error_if_cancelled (cancellable, error))
    pf_fail (error, PF_ERROR_FIT, _ ("The mesh is too distorted to hold its shape"));
  return factored;
}

void
pf_cholesky_multiply_block (const PfCholesky *self, const PfLanes *x, PfLanes *out)
{
  const int *starts = self->matrix.p, *rows = self->matrix.i;
  const double *values = self->matrix.x;

  memset (out, 0, self->matrix.ncol * sizeof (PfLanes));
  for (int j = 0; j < (int) self->matrix.ncol; j++)
    for (int k = starts[j]; k < starts[j + 1] && rows[k] <= j; k++) {
      out[rows[k]] += values[k] * x[j];
      if (rows[k] < j)
        out[j] += values[k] * x[rows[k]];
    }
}
