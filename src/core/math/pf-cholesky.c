/* CHOLMOD analyses and factors. The triangular solves are here, because its own need a workspace
 * that threads cannot share, and spend their time calling BLAS on small supernodes. */
#include "core/math/pf-cholesky.h"

#include <suitesparse/cholmod.h>

#include "core/math/pf-dense.h"

struct PfCholesky {
  const PfGraph *graph;
  int block;
  cholmod_common common;
  cholmod_sparse *matrix; /* the upper triangle, with whole blocks on the diagonal */
  cholmod_factor *factor; /* supernodal */
  int *rows;              /* the factor's row indices, in the matrix's own numbering */
  int tallest;            /* the most rows of any supernode */
};

/* Columns of the factor that share a pattern. Their own rows come first. */
typedef struct {
  int n_columns, n_rows;
  const int *rows;
  const double *values; /* column by column */
} Supernode;

static inline Supernode
get_supernode (const PfCholesky *self, gsize s)
{
  const int *columns = self->factor->super, *rows = self->factor->pi, *values = self->factor->px;

  return (Supernode){ columns[s + 1] - columns[s], rows[s + 1] - rows[s], self->rows + rows[s],
                      (const double *) self->factor->x + values[s] };
}

static void
check_status (const PfCholesky *self)
{
  if (self->common.status < CHOLMOD_OK)
    g_error ("CHOLMOD failed with status %d", self->common.status);
}

static void
lay_out_matrix (PfCholesky *self)
{
  const PfGraph *graph = self->graph;
  int b = self->block, n = b * graph->n_nodes, at = 0;

  self->matrix = cholmod_allocate_sparse (n, n, (gsize) b * b * graph->starts[graph->n_nodes], TRUE,
                                          TRUE, 1, CHOLMOD_REAL, &self->common);
  check_status (self);

  int *starts = self->matrix->p, *rows = self->matrix->i;
  for (int column = 0; column < n; column++) {
    starts[column] = at;
    for (int k = graph->starts[column / b]; k < graph->starts[column / b + 1]; k++)
      for (int c = 0; c < b; c++)
        rows[at++] = b * graph->lower[k] + c;
  }
  starts[n] = at;
}

static void
analyse (PfCholesky *self)
{
  int b = self->block, n = b * self->graph->n_nodes;
  g_autofree int *order = g_new (int, n);

  for (int i = 0; i < n; i++)
    order[i] = b * self->graph->order[i / b] + i % b;
  self->factor = cholmod_analyze_p (self->matrix, order, NULL, 0, &self->common);
  check_status (self);

  const int *permutation = self->factor->Perm, *rows = self->factor->s, *starts = self->factor->pi;
  self->rows = g_new (int, self->factor->ssize);
  for (gsize k = 0; k < self->factor->ssize; k++)
    self->rows[k] = permutation[rows[k]];
  for (gsize s = 0; s < self->factor->nsuper; s++)
    self->tallest = MAX (self->tallest, starts[s + 1] - starts[s]);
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
  self->common.quick_return_if_not_posdef = TRUE;
  /* Merged supernodes carry zeros through every solve, so merge fewer than CHOLMOD would. */
  self->common.zrelax[0] = 0.2;
  self->common.zrelax[1] = 0.05;
  self->common.zrelax[2] = 0.02;
  lay_out_matrix (self);
  pf_cholesky_clear (self);
  analyse (self);
  return self;
}

void
pf_cholesky_free (PfCholesky *self)
{
  if (self == NULL)
    return;
  cholmod_free_sparse (&self->matrix, &self->common);
  cholmod_free_factor (&self->factor, &self->common);
  cholmod_finish (&self->common);
  g_free (self->rows);
  g_free (self);
}

void
pf_cholesky_clear (PfCholesky *self)
{
  memset (self->matrix->x, 0, self->matrix->nzmax * sizeof (double));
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

  double *entries = (double *) self->matrix->x + (gsize) b * b * first + b * slot;
  for (int column = 0; column < b; column++)
    for (int row = 0; row < b; row++)
      entries[column * b * height + row] += values[row * row_step + column * column_step];
}

gboolean
pf_cholesky_factor (PfCholesky *self)
{
  G_GNUC_UNUSED g_auto (PfSerialScope) serial = pf_serial_scope_begin ();

  cholmod_factorize (self->matrix, self->factor, &self->common);
  check_status (self);
  return self->common.status == CHOLMOD_OK;
}

PF_KERNEL static void
forward (const Supernode *node, double *restrict t)
{
  int n = node->n_rows, j = 0;

  for (; j + 3 <= node->n_columns; j += 3) {
    const double *a = node->values + (gsize) j * n, *b = a + n, *c = b + n;
    double x = t[j] /= a[j];
    double y = t[j + 1] = (t[j + 1] - a[j + 1] * x) / b[j + 1];
    double z = t[j + 2] = (t[j + 2] - a[j + 2] * x - b[j + 2] * y) / c[j + 2];

#pragma omp simd
    for (int i = j + 3; i < n; i++)
      t[i] -= a[i] * x + b[i] * y + c[i] * z;
  }
  for (; j < node->n_columns; j++) {
    const double *a = node->values + (gsize) j * n;

    t[j] /= a[j];
    for (int i = j + 1; i < n; i++)
      t[i] -= a[i] * t[j];
  }
}

PF_KERNEL static void
backward (const Supernode *node, double *restrict t)
{
  int n = node->n_rows, j = node->n_columns;

  while (j % 3 != 0) {
    const double *a = node->values + (gsize) --j * n;

    for (int i = j + 1; i < n; i++)
      t[j] -= a[i] * t[i];
    t[j] /= a[j];
  }
  for (j -= 3; j >= 0; j -= 3) {
    const double *a = node->values + (gsize) j * n, *b = a + n, *c = b + n;
    double x = 0, y = 0, z = 0;

#pragma omp simd reduction(+ : x, y, z)
    for (int i = j + 3; i < n; i++) {
      x += a[i] * t[i];
      y += b[i] * t[i];
      z += c[i] * t[i];
    }
    t[j + 2] = (t[j + 2] - z) / c[j + 2];
    t[j + 1] = (t[j + 1] - y - b[j + 2] * t[j + 2]) / b[j + 1];
    t[j] = (t[j] - x - a[j + 2] * t[j + 2] - a[j + 1] * t[j + 1]) / a[j];
  }
}

static inline void
gather (const Supernode *node, const double *x, double *t)
{
  for (int i = 0; i < node->n_rows; i++)
    t[i] = x[node->rows[i]];
}

static inline void
scatter (const Supernode *node, int n, const double *t, double *x)
{
  for (int i = 0; i < n; i++)
    x[node->rows[i]] = t[i];
}

void
pf_cholesky_solve (const PfCholesky *self, double *x)
{
  g_autofree double *t = g_new (double, self->tallest);

  for (gsize s = 0; s < self->factor->nsuper; s++) {
    Supernode node = get_supernode (self, s);

    gather (&node, x, t);
    forward (&node, t);
    scatter (&node, node.n_rows, t, x);
  }
  for (gsize s = self->factor->nsuper; s-- > 0;) {
    Supernode node = get_supernode (self, s);

    gather (&node, x, t);
    backward (&node, t);
    scatter (&node, node.n_columns, t, x);
  }
}

/* As forward (), on a block and in place. */
static inline void
forward_block (const Supernode *node, PfLanes *t)
{
  const int *rows = node->rows;
  int n = node->n_rows, j = 0;

  for (; j + 3 <= node->n_columns; j += 3) {
    const double *a = node->values + (gsize) j * n, *b = a + n, *c = b + n;
    PfLanes x = t[rows[j]] * (1 / a[j]);
    PfLanes y = (t[rows[j + 1]] - a[j + 1] * x) * (1 / b[j + 1]);
    PfLanes z = (t[rows[j + 2]] - a[j + 2] * x - b[j + 2] * y) * (1 / c[j + 2]);

    t[rows[j]] = x;
    t[rows[j + 1]] = y;
    t[rows[j + 2]] = z;
    for (int i = j + 3; i < n; i++)
      t[rows[i]] = t[rows[i]] - a[i] * x - b[i] * y - c[i] * z;
  }
  for (; j < node->n_columns; j++) {
    const double *a = node->values + (gsize) j * n;
    PfLanes x = t[rows[j]] *= 1 / a[j];

    for (int i = j + 1; i < n; i++)
      t[rows[i]] -= a[i] * x;
  }
}

static inline void
backward_block (const Supernode *node, PfLanes *t)
{
  const int *rows = node->rows;
  int n = node->n_rows, j = node->n_columns;

  while (j % 3 != 0) {
    const double *a = node->values + (gsize) --j * n;
    PfLanes x = t[rows[j]];

    for (int i = j + 1; i < n; i++)
      x -= a[i] * t[rows[i]];
    t[rows[j]] = x * (1 / a[j]);
  }
  for (j -= 3; j >= 0; j -= 3) {
    const double *a = node->values + (gsize) j * n, *b = a + n, *c = b + n;
    PfLanes x = t[rows[j]], y = t[rows[j + 1]], z = t[rows[j + 2]];

    for (int i = j + 3; i < n; i++) {
      x -= a[i] * t[rows[i]];
      y -= b[i] * t[rows[i]];
      z -= c[i] * t[rows[i]];
    }
    t[rows[j + 2]] = z *= 1 / c[j + 2];
    t[rows[j + 1]] = y = (y - b[j + 2] * z) * (1 / b[j + 1]);
    t[rows[j]] = (x - a[j + 2] * z - a[j + 1] * y) * (1 / a[j]);
  }
}

PF_KERNEL static void
solve_block (const PfCholesky *self, PfLanes *x)
{
  for (gsize s = 0; s < self->factor->nsuper; s++) {
    Supernode node = get_supernode (self, s);

    forward_block (&node, x);
  }
  for (gsize s = self->factor->nsuper; s-- > 0;) {
    Supernode node = get_supernode (self, s);

    backward_block (&node, x);
  }
}

void
pf_cholesky_solve_block (const PfCholesky *self, PfLanes *x)
{
  solve_block (self, x);
}

void
pf_cholesky_multiply_block (const PfCholesky *self, const PfLanes *x, PfLanes *out)
{
  const int *starts = self->matrix->p, *rows = self->matrix->i;
  const double *values = self->matrix->x;

  memset (out, 0, self->matrix->ncol * sizeof (PfLanes));
  for (int j = 0; j < (int) self->matrix->ncol; j++)
    for (int k = starts[j]; k < starts[j + 1] && rows[k] <= j; k++) {
      out[rows[k]] += values[k] * x[j];
      if (rows[k] < j)
        out[j] += values[k] * x[rows[k]];
    }
}
