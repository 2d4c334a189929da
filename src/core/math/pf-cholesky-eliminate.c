/* The left-looking supernodal factorisation: each supernode takes its columns of the matrix, loses
 * the products of the earlier ones that have rows there, and is factored as a dense block. It is
 * here because CHOLMOD's own cannot be interrupted, and takes half a minute on a large mesh. */
#include <cblas.h>
#include <math.h>

#include "core/math/pf-cholesky-private.h"
#include "core/math/pf-dense.h"

#define NONE (-1)

/* A finished supernode waits in the list of the next one that it has rows in. */
typedef struct {
  int first, next; /* the head of its own list, and its link in another's */
  int n_used;      /* of its rows */
} Link;

typedef struct {
  const PfCholesky *cholesky;
  Link *links;     /* by supernode */
  int *owners;     /* by column: its supernode */
  int *slots;      /* by row: its place in the present supernode */
  int *targets;    /* the same, by row of the product */
  double *product; /* scratch */
} Elimination;

static void
enlist (const Elimination *self, int s, int n_used)
{
  const PfSupernode *node = self->cholesky->nodes + s;

  if (n_used == node->n_rows)
    return;

  Link *owner = self->links + self->owners[node->rows[n_used]];
  self->links[s].n_used = n_used;
  self->links[s].next = owner->first;
  owner->first = s;
}

/* Starts a supernode as the columns of @lower from @first on. */
static void
load (const Elimination *self, const PfSupernode *node, const cholmod_sparse *lower, int first)
{
  const int *starts = lower->p, *rows = lower->i;
  const double *values = lower->x;

  for (int i = 0; i < node->n_rows; i++)
    self->slots[node->rows[i]] = i;
  for (int j = 0; j < node->n_columns; j++) {
    double *column = node->values + (gsize) j * node->n_rows;

    memset (column, 0, node->n_rows * sizeof (double));
    for (int k = starts[first + j]; k < starts[first + j + 1]; k++)
      column[self->slots[self->cholesky->order[rows[k]]]] = values[k];
  }
}

/* With T the unused rows of supernode d, and U those of them that are columns of supernode s,
 * s loses T U'. */
static void
update (const Elimination *self, int s, int d)
{
  const PfSupernode *node = self->cholesky->nodes + s, *earlier = self->cholesky->nodes + d;
  int used = self->links[d].n_used, height = earlier->n_rows - used, width = 0;
  const int *rows = earlier->rows + used;
  const double *t = earlier->values + used;

  while (width < height && self->owners[rows[width]] == s)
    width++;
  cblas_dsyrk (CblasColMajor, CblasLower, CblasNoTrans, width, earlier->n_columns, 1, t,
               earlier->n_rows, 0, self->product, height);
  if (height > width)
    cblas_dgemm (CblasColMajor, CblasNoTrans, CblasTrans, height - width, width, earlier->n_columns,
                 1, t + width, earlier->n_rows, t, earlier->n_rows, 0, self->product + width,
                 height);

  for (int i = 0; i < height; i++)
    self->targets[i] = self->slots[rows[i]];
  for (int j = 0; j < width; j++) {
    double *column = node->values + (gsize) self->targets[j] * node->n_rows;
    const double *product = self->product + (gsize) j * height;

    for (int i = j; i < height; i++)
      column[self->targets[i]] -= product[i];
  }
  enlist (self, d, used + width);
}

static gboolean
factor_block (const PfSupernode *node)
{
  int n = node->n_columns, info = 0;

  dpotrf_ ("L", &n, node->values, &node->n_rows, &info);
  /* OpenBLAS lets a NaN pass, but it spreads to the last pivot. */
  if (info != 0 || !isfinite (node->values[(gsize) (n - 1) * (node->n_rows + 1)]))
    return FALSE;
  if (node->n_rows > n)
    cblas_dtrsm (CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, node->n_rows - n,
                 n, 1, node->values, node->n_rows, node->values + n, node->n_rows);
  return TRUE;
}

gboolean
pf_cholesky_eliminate (PfCholesky *self, const cholmod_sparse *lower, GCancellable *cancellable)
{
  G_GNUC_UNUSED g_auto (PfSerialScope) serial = pf_serial_scope_begin ();
  g_autofree Link *links = g_new (Link, self->n_nodes);
  g_autofree int *owners = g_new (int, lower->ncol), *slots = g_new (int, lower->nrow);
  g_autofree int *targets = g_new (int, self->tallest);
  g_autofree double *product = g_new (double, self->largest);
  const Elimination elimination = { self, links, owners, slots, targets, product };

  for (int s = 0; s < self->n_nodes; s++) {
    links[s] = (Link){ NONE, NONE, 0 };
    for (int j = 0; j < self->nodes[s].n_columns; j++)
      owners[self->nodes[s].rows[j]] = s;
  }
  for (int s = 0, first = 0; s < self->n_nodes; first += self->nodes[s++].n_columns) {
    load (&elimination, self->nodes + s, lower, first);
    while (links[s].first != NONE && !g_cancellable_is_cancelled (cancellable)) {
      int d = links[s].first;

      links[s].first = links[d].next;
      update (&elimination, s, d);
    }
    if (g_cancellable_is_cancelled (cancellable) || !factor_block (self->nodes + s))
      return FALSE;
    enlist (&elimination, s, self->nodes[s].n_columns);
  }
  return TRUE;
}
