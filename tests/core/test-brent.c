/* Brent's line search on functions whose minimum is known. */
#include <math.h>

#include "core/fit/published/pf-brent.h"

/* |length - minimum|^power, with no value past the wall. It ends the search at the last call. */
typedef struct {
  double minimum, power, wall;
  int last_call, n_calls;
} Valley;

static double
evaluate (double length, gpointer data)
{
  Valley *self = data;

  if (++self->n_calls == self->last_call)
    return NAN;
  return length > self->wall ? INFINITY : pow (fabs (length - self->minimum), self->power);
}

static double
minimise (Valley *valley, double tolerance)
{
  return pf_brent_minimise (evaluate, valley, pow (fabs (valley->minimum), valley->power),
                            (PfBrentLimits){ 0.005, 1, 4, tolerance });
}

static void
test_finds_minima_near_and_far (void)
{
  static const double minima[] = { 0.007, 0.05, 0.4, 0.97, 1, 1.3, 3.1 }, powers[] = { 1, 2, 4 };

  for (gsize m = 0; m < G_N_ELEMENTS (minima); m++)
    for (gsize p = 0; p < G_N_ELEMENTS (powers); p++) {
      Valley valley = { .minimum = minima[m], .power = powers[p], .wall = INFINITY };

      g_assert_cmpfloat_with_epsilon (minimise (&valley, 1e-6), minima[m], 1e-6 * minima[m]);
    }
}

/* Golden sections alone would take thirty trials. */
static void
test_a_parabola_takes_few_trials (void)
{
  Valley valley = { .minimum = 0.8, .power = 2, .wall = INFINITY };

  g_assert_cmpfloat_with_epsilon (minimise (&valley, 1e-6), 0.8, 1e-9);
  g_assert_cmpint (valley.n_calls, <=, 6);
}

static void
test_lengths_with_no_value_are_avoided (void)
{
  Valley before = { .minimum = 0.1, .power = 2, .wall = 0.2 };
  Valley behind = { .minimum = 0.9, .power = 2, .wall = 0.2 };

  g_assert_cmpfloat_with_epsilon (minimise (&before, 1e-4), 0.1, 1e-5);
  g_assert_cmpfloat_with_epsilon (minimise (&behind, 1e-4), 0.2 - 2e-5, 2e-5);
}

static void
test_the_limits_hold (void)
{
  Valley uphill = { .minimum = -1, .power = 2, .wall = INFINITY };
  Valley endless = { .minimum = 100, .power = 2, .wall = INFINITY };

  g_assert_cmpfloat (minimise (&uphill, 0.1), ==, 0);
  g_assert_cmpfloat (minimise (&endless, 0.1), ==, 4);
}

static void
test_an_ended_search_keeps_its_best (void)
{
  Valley valley = { .minimum = 0.8, .power = 2, .wall = INFINITY, .last_call = 3 };

  g_assert_cmpfloat (minimise (&valley, 1e-6), ==, 1);
  g_assert_cmpint (valley.n_calls, ==, 3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/brent/finds-minima-near-and-far", test_finds_minima_near_and_far);
  g_test_add_func ("/brent/a-parabola-takes-few-trials", test_a_parabola_takes_few_trials);
  g_test_add_func ("/brent/no-value", test_lengths_with_no_value_are_avoided);
  g_test_add_func ("/brent/the-limits-hold", test_the_limits_hold);
  g_test_add_func ("/brent/an-ended-search-keeps-its-best", test_an_ended_search_keeps_its_best);
  return g_test_run ();
}
