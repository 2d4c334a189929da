/* What the analysis, the factorisation and the solves share. */
#pragma once

#include <suitesparse/cholmod.h>

#include "core/math/pf-cholesky.h"

/* Columns of the factor that share a pattern. */
typedef struct {
  int n_columns, n_rows;
  const int *rows; /* in the order of elimination, so its own come first */
  double *values;  /* column by column */
} PfSupernode;

/* Rows and columns have the matrix's own numbers throughout. */
struct PfCholesky {
  const PfGraph *graph;
  int block;
  cholmod_common common;
  cholmod_sparse matrix; /* the upper triangle, with whole blocks on the diagonal */

  int *order; /* the columns as they are eliminated */
  int n_nodes;
  PfSupernode *nodes; /* in that order */
  int *rows;          /* what the supernodes point into */
  double *values;     /* the same; NULL where the factor is too large */
  int tallest;        /* the most rows of any supernode */
  gsize largest;      /* the most values */
};

/* Fills in the values from @lower: the lower triangle, numbered in the order of elimination.
 * Returns FALSE where it is not positive definite, and once cancelled. */
gboolean pf_cholesky_eliminate (PfCholesky *self, const cholmod_sparse *lower,
                                GCancellable *cancellable);
