/* A symmetric positive definite sparse matrix and its Cholesky factor, by CHOLMOD. The pattern is
 * analysed once; the values are filled and factored as often as needed. */
#pragma once

#include "core/math/pf-graph.h"
#include "core/math/pf-simd.h"

typedef struct PfCholesky PfCholesky;

/* A matrix of zeros with @block unknowns for each node of @graph, which must outlive it. */
PfCholesky *pf_cholesky_new (const PfGraph *graph, int block);
void pf_cholesky_free (PfCholesky *self);

/* Sets the matrix to zero. The last factor stays usable. */
void pf_cholesky_clear (PfCholesky *self);

/* Adds @values (block x block, row by row) at the rows of node i and the columns of node j, and
 * where i is not j, their transpose on the other side. The graph must join the two. */
void pf_cholesky_add (PfCholesky *self, int i, int j, const double *values);

/* Takes one thread. Returns FALSE, and leaves no usable factor, where the matrix is not positive
 * definite. */
gboolean pf_cholesky_factor (PfCholesky *self);

/* These do not change the matrix, so threads may share them. The solves work in place. */
void pf_cholesky_solve (const PfCholesky *self, double *x);
void pf_cholesky_solve_block (const PfCholesky *self, PfLanes *x);
void pf_cholesky_multiply_block (const PfCholesky *self, const PfLanes *x, PfLanes *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfCholesky, pf_cholesky_free)
