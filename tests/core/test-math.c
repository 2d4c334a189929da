/* Small matrices, transforms, point clouds and quantiles. */
#include "core/math/pf-cloud.h"
#include "core/math/pf-mat3.h"
#include "core/math/pf-statistics.h"
#include "core/math/pf-transform.h"
#include "pf-test-numbers.h"

static void
test_eigen_rebuilds_the_matrix (void)
{
  static const double spectra[][3] = {
    { -1, 0.5, 3 }, { 2, 2, 2 }, { 1, 1, 1 + 1e-9 }, { 0, 0, 0 }, { 1e-12, 1, 1e6 }
  };

  for (gsize k = 0; k < G_N_ELEMENTS (spectra); k++) {
    double rotation[9], a[9], values[3], vectors[9], rebuilt[9];

    pf_mat3_rotation ((double[]){ 0.3, -1.1, 0.7 }, rotation);
    pf_mat3_from_eigen (spectra[k], rotation, a);
    pf_mat3_eigen (a, values, vectors);
    pf_mat3_from_eigen (values, vectors, rebuilt);
    pf_assert_close (values, spectra[k], 3, 1e-13);
    pf_assert_close (rebuilt, a, 9, 1e-13);
    g_assert_cmpfloat_with_epsilon (pf_mat3_det (vectors), 1, 1e-13);
  }
}

static void
test_polar_is_proper_for_any_matrix (void)
{
  static const double stretches[][3] = {
    { 0.5, 1, 2.5 }, { -0.2, 1, 2 }, { 0, 1, 2 }, { 0, 0, 1 }, { 0, 0, 0 }
  };

  for (gsize k = 0; k < G_N_ELEMENTS (stretches); k++) {
    double axes[9], turn[9], a[9], rotation[9], stretch[9], rebuilt[9];

    pf_mat3_rotation ((double[]){ 1, 0.2, -0.4 }, axes);
    pf_mat3_rotation ((double[]){ -2, 0.9, 0.1 }, turn);
    pf_mat3_from_eigen (stretches[k], axes, a);
    pf_mat3_mul (turn, a, a);
    pf_mat3_polar (a, rotation, stretch);
    pf_mat3_mul (rotation, stretch, rebuilt);
    pf_assert_close (rebuilt, a, 9, 1e-12);
    g_assert_cmpfloat_with_epsilon (pf_mat3_det (rotation), 1, 1e-12);
    if (stretches[k][1] > 0)
      pf_assert_close (rotation, turn, 9, 1e-12);
  }
}

static void
test_similarity_is_recovered_from_three_points (void)
{
  const double from[9] = { 0, 0, 0, 2, 0, 1, 0, 3, 1 };
  PfTransform truth = { .offset = { 100, -20, 7 } };
  double to[9], back[9];

  pf_mat3_rotation ((double[]){ 2.5, 0.3, -1 }, truth.linear);
  for (int i = 0; i < 9; i++)
    truth.linear[i] *= 25.4;
  pf_transform_apply (&truth, from, 3, to);

  PfTransform found = pf_transform_fit_similarity (from, to, 3),
              inverse = pf_transform_invert (&found);
  pf_assert_close (found.linear, truth.linear, 9, 1e-12);
  g_assert_cmpfloat_with_epsilon (pf_transform_get_scale (&found), 25.4, 1e-10);
  pf_transform_apply (&inverse, to, 3, back);
  pf_assert_close (back, from, 9, 1e-12);
}

static void
test_spread_points_start_at_the_ends (void)
{
  const double line[] = { 4, 0, 0, 0, 0, 0, 10, 0, 0, 1, 0, 0, 1, 0, 0 };
  int picked[5];

  pf_cloud_pick_spread (line, 5, 5, picked);
  g_assert_cmpmem (picked, sizeof picked, ((int[]){ 2, 1, 0, 3, 4 }), sizeof picked);
  g_assert_cmpfloat (pf_cloud_get_shape (line, 5).spreads[1], ==, 0);
}

static void
test_quantiles_interpolate (void)
{
  double values[] = { 4, 1, 3, 2 };

  g_assert_cmpfloat (pf_median (values, 4), ==, 2.5);
  g_assert_cmpfloat (pf_quantile (values, 4, 1), ==, 4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/math/eigen", test_eigen_rebuilds_the_matrix);
  g_test_add_func ("/math/polar", test_polar_is_proper_for_any_matrix);
  g_test_add_func ("/math/similarity", test_similarity_is_recovered_from_three_points);
  g_test_add_func ("/math/spread", test_spread_points_start_at_the_ends);
  g_test_add_func ("/math/quantile", test_quantiles_interpolate);
  return g_test_run ();
}
