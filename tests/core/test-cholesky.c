#include "core/math/pf-cholesky.h"
#include "pf-test-numbers.h"
#include "pf-test-shapes.h"

/* Random blocks along the edges of a mesh, and @diagonal on the diagonal. */
static void
fill (PfCholesky *matrix, const PfTetMesh *mesh, int block, double diagonal)
{
  g_autofree double *values = pf_test_random_new (1, 9 * (gsize) mesh->n_tets, 1);
  double own[9] = { 0 };

  pf_cholesky_clear (matrix);
  for (int t = 0; t < mesh->n_tets; t++)
    pf_cholesky_add (matrix, mesh->tets[4 * t + t % 4], mesh->tets[4 * t + (t + 1) % 4],
                     values + 9 * t);
  for (int c = 0; c < block; c++)
    own[c * block + c] = diagonal;
  for (int v = 0; v < mesh->n_vertices; v++)
    pf_cholesky_add (matrix, v, v, own);
}

static void
test_solves_undo_the_product (gconstpointer data)
{
  int block = GPOINTER_TO_INT (data);
  g_autoptr (PfTetMesh) mesh = pf_test_box_new (6, 5, 4, (double[]){ 1, 1, 1 });
  g_autoptr (PfGraph) graph = pf_graph_new (mesh->n_vertices, mesh->tets, mesh->n_tets, 4);
  g_autoptr (PfCholesky) matrix = pf_cholesky_new (graph, block);
  gsize n = (gsize) block * mesh->n_vertices;
  g_autofree double *x = pf_test_random_new (2, n * PF_LANES, 1);
  g_autofree double *single = g_new (double, n);
  g_autoptr (PfLanes) b = pf_lanes_new (n);

  fill (matrix, mesh, block, -1);
  g_assert_false (pf_cholesky_factor (matrix));
  fill (matrix, mesh, block, 20);
  g_assert_true (pf_cholesky_factor (matrix));

  pf_cholesky_multiply_block (matrix, (PfLanes *) x, b);
  for (gsize i = 0; i < n; i++)
    single[i] = b[i][3];
  pf_cholesky_solve_block (matrix, b);
  pf_assert_close ((double *) b, x, n * PF_LANES, 1e-12);
  pf_cholesky_solve (matrix, single);
  for (gsize i = 0; i < n; i++)
    g_assert_cmpfloat_with_epsilon (single[i], x[i * PF_LANES + 3], 1e-12);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/cholesky/scalar", GINT_TO_POINTER (1), test_solves_undo_the_product);
  g_test_add_data_func ("/cholesky/blocks", GINT_TO_POINTER (3), test_solves_undo_the_product);
  return g_test_run ();
}
