/* The lemma's bordered matrix is indefinite, and its border is dense. Grounding one tet gives a
 * positive definite matrix instead, whose solution differs only by a constant. */
#include "core/fit/published/pf-tet-laplacian.h"

#include <math.h>

#include "core/math/pf-cholesky.h"

static const double component_weights[6] = { 1, M_SQRT2, M_SQRT2, 1, M_SQRT2, 1 };

struct PfTetLaplacian {
  PfGraph *graph;
  PfCholesky *grounded;
};

void
pf_tet_laplacian_apply (const PfTetMesh *mesh, const double *strain, double *out)
{
  for (int t = 0; t < mesh->n_tets; t++) {
    double sums[6] = { 0 };

    for (int face = 0; face < 4; face++) {
      int other = mesh->neighbors[4 * t + face];

      for (int c = 0; c < 6 && other >= 0; c++)
        sums[c] += strain[6 * t + c] - strain[6 * other + c];
    }
    for (int c = 0; c < 6; c++)
      out[6 * t + c] = component_weights[c] * sums[c];
  }
}

PfTetLaplacian *
pf_tet_laplacian_new (const PfTetMesh *mesh, GCancellable *cancellable, GError **error)
{
  g_autoptr (PfTetLaplacian) self = g_new0 (PfTetLaplacian, 1);
  g_autofree int *pairs = g_new (int, 4 * mesh->n_tets);
  const double one = 1, minus_one = -1;
  int n = 0;

  for (int k = 0; k < 4 * mesh->n_tets; k++)
    if (mesh->neighbors[k] > k / 4) {
      pairs[n++] = k / 4;
      pairs[n++] = mesh->neighbors[k];
    }
  self->graph = pf_graph_new (mesh->n_tets, pairs, n / 2, 2);
  self->grounded = pf_cholesky_new (self->graph, 1);
  for (int k = 0; k < n; k += 2) {
    pf_cholesky_add (self->grounded, pairs[k], pairs[k], &one);
    pf_cholesky_add (self->grounded, pairs[k + 1], pairs[k + 1], &one);
    pf_cholesky_add (self->grounded, pairs[k], pairs[k + 1], &minus_one);
  }
  pf_cholesky_add (self->grounded, 0, 0, &one);
  if (!pf_cholesky_factor (self->grounded, cancellable, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
pf_tet_laplacian_free (PfTetLaplacian *self)
{
  if (self == NULL)
    return;
  pf_cholesky_free (self->grounded);
  pf_graph_free (self->graph);
  g_free (self);
}

/* field = scale (field - its mean) */
PF_KERNEL static void
centre (PfLanes *field, int n, double scale)
{
  PfLanes mean = { 0 };

  for (int t = 0; t < n; t++)
    mean += field[t];
  mean /= n;
  for (int t = 0; t < n; t++)
    field[t] = scale * (field[t] - mean);
}

void
pf_tet_laplacian_solve_squared (const PfTetLaplacian *self, PfLanes *strains)
{
  int n = self->graph->n_nodes;

  for (int c = 0; c < 6; c++) {
    PfLanes *field = strains + c * n;

    for (int pass = 0; pass < 2; pass++) {
      centre (field, n, 1 / component_weights[c]);
      pf_cholesky_solve_block (self->grounded, field);
    }
    centre (field, n, 1);
  }
}
