/* The triangular solves. CHOLMOD's own need a workspace that threads cannot share, and spend their
 * time calling BLAS on small supernodes. */
#include "core/math/pf-cholesky-private.h"

PF_KERNEL static void
forward (const PfSupernode *node, double *restrict t)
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
backward (const PfSupernode *node, double *restrict t)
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
gather (const PfSupernode *node, const double *x, double *t)
{
  for (int i = 0; i < node->n_rows; i++)
    t[i] = x[node->rows[i]];
}

static inline void
scatter (const PfSupernode *node, int n, const double *t, double *x)
{
  for (int i = 0; i < n; i++)
    x[node->rows[i]] = t[i];
}

void
pf_cholesky_solve (const PfCholesky *self, double *x)
{
  g_autofree double *t = g_new (double, self->tallest);

  for (int s = 0; s < self->n_nodes; s++) {
    const PfSupernode *node = self->nodes + s;

    gather (node, x, t);
    forward (node, t);
    scatter (node, node->n_rows, t, x);
  }
  for (int s = self->n_nodes; s-- > 0;) {
    const PfSupernode *node = self->nodes + s;

    gather (node, x, t);
    backward (node, t);
    scatter (node, node->n_columns, t, x);
  }
}

/* As forward (), on a block and in place. */
static inline void
forward_block (const PfSupernode *node, PfLanes *t)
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
backward_block (const PfSupernode *node, PfLanes *t)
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
  for (int s = 0; s < self->n_nodes; s++)
    forward_block (self->nodes + s, x);
  for (int s = self->n_nodes; s-- > 0;)
    backward_block (self->nodes + s, x);
}

void
pf_cholesky_solve_block (const PfCholesky *self, PfLanes *x)
{
  solve_block (self, x);
}
