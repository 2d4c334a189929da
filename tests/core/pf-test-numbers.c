#include "pf-test-numbers.h"

#include <math.h>

double *
pf_test_random_new (guint seed, gsize n, double size)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  double *values = g_new (double, n);

  for (gsize i = 0; i < n; i++)
    values[i] = g_rand_double_range (random, -size, size);
  return values;
}

double
pf_test_get_difference (const double *found, const double *wanted, gsize n)
{
  double difference = 0, size = 1e-12;

  for (gsize i = 0; i < n; i++) {
    if (!isfinite (found[i] - wanted[i]))
      return INFINITY;
    difference = MAX (difference, fabs (found[i] - wanted[i]));
    size = MAX (size, fabs (wanted[i]));
  }
  return difference / size;
}
