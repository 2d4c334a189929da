/* The gradient and Hessian of the polar rotation, entry by entry, against finite differences. */
#include "core/fit/published/pf-polar.h"
#include "core/math/pf-mat3.h"
#include "pf-test-numbers.h"

#define H 1e-5

/* Stretches that are distinct, in part equal, all equal, and far apart. */
static const double stretches[][3] = {
  { 0.5, 1.2, 2.5 },
  { 1, 1, 3 },
  { 2, 2, 2 },
  { 0.1, 1, 9 },
};

static void
make_f (guint which, double f[9])
{
  g_autofree double *turns = pf_test_random_new (which, 6, 2);
  double axes[9], rotation[9];

  pf_mat3_rotation (turns, axes);
  pf_mat3_rotation (turns + 3, rotation);
  pf_mat3_from_eigen (stretches[which], axes, f);
  pf_mat3_mul (rotation, f, f);
}

static PfPolar
nudge (const double f[9], int entry, double amount)
{
  double moved[9];

  pf_mat3_copy (f, moved);
  moved[entry] += amount;
  return pf_polar_new (moved);
}

static void
get_gradient (const PfPolar *polar, double gradient[81])
{
  for (int i = 0; i < 9; i++) {
    double unit[9] = { 0 };

    unit[i] = 1;
    pf_polar_get_slope (polar, unit, gradient + 9 * i);
  }
}

static void
test_gradient (void)
{
  for (guint which = 0; which < G_N_ELEMENTS (stretches); which++) {
    double f[9], found[81], wanted[81];

    make_f (which, f);
    const PfPolar polar = pf_polar_new (f);
    get_gradient (&polar, found);
    for (int i = 0; i < 9; i++) {
      const PfPolar above = nudge (f, i, H), below = nudge (f, i, -H);

      for (int k = 0; k < 9; k++)
        wanted[9 * i + k] = (above.rotation[k] - below.rotation[k]) / (2 * H);
    }
    pf_assert_close (found, wanted, 81, 1e-7);
  }
}

static void
test_hessian (void)
{
  for (guint which = 0; which < G_N_ELEMENTS (stretches); which++) {
    double f[9], found[9 * 81], wanted[9 * 81];

    make_f (which, f);
    const PfPolar polar = pf_polar_new (f);
    for (int j = 0; j < 9; j++) {
      const PfPolar above = nudge (f, j, H), below = nudge (f, j, -H);
      double high[81], low[81];

      get_gradient (&above, high);
      get_gradient (&below, low);
      for (int k = 0; k < 81; k++)
        wanted[81 * j + k] = (high[k] - low[k]) / (2 * H);
      for (int i = 0; i < 9; i++) {
        double a[9] = { 0 }, b[9] = { 0 };

        a[i] = b[j] = 1;
        pf_polar_get_curvature (&polar, a, b, found + 81 * j + 9 * i);
      }
    }
    pf_assert_close (found, wanted, G_N_ELEMENTS (found), 1e-6);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/polar/gradient", test_gradient);
  g_test_add_func ("/polar/hessian", test_hessian);
  return g_test_run ();
}
