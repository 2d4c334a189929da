/* A symmetric positive definite sparse matrix of a mesh, and its Cholesky factor. The pattern is
 * analysed once; the values are filled and factored as often as needed. */
#pragma once

#include <gio/gio.h>

#include "core/math/pf-graph.h"
#include "core/math/pf-simd.h"

typedef struct PfCholesky PfCholesky;

/* A matrix of zeros with @block unknowns for each node of @graph, which must outlive it. */
PfCholesky *pf_cholesky_new (const PfGraph *graph, int block);
void pf_cholesky_free (PfCholesky *self);

/* Fails with PF_ERROR_LIMIT where there is no room for the factor. */
gboolean pf_cholesky_check_size (const PfCholesky *self, GError **error);

/* Sets the matrix to zero. The last factor stays usable. */
void pf_cholesky_clear (PfCholesky *self);

/* Adds @values (block x block, row by row) at the rows of node i and the columns of node j, and
 * where i is not j, their transpose on the other side. The graph must join the two. */
void pf_cholesky_add (PfCholesky *self, int i, int j, const double *values);

/* Takes one thread. Fails with PF_ERROR_FIT where the matrix is not positive definite, with
 * PF_ERROR_LIMIT, or when cancelled, and then leaves no usable factor. */
gboolean pf_cholesky_factor (PfCholesky *self, GCancellable *cancellable, GError **error);

/* These do not change the matrix, so threads may share them. The solves work in place. */
void pf_cholesky_solve (const PfCholesky *self, double *x);
void pf_cholesky_solve_block (const PfCholesky *self, PfLanes *x);
void pf_cholesky_multiply_block (const PfCholesky *self, const PfLanes *x, PfLanes *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfCholesky, pf_cholesky_free)
