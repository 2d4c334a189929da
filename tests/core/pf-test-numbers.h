/* Arrays of numbers for tests. */
#pragma once

#include <glib.h>

/* A new array of n numbers from -size to size. The same seed gives the same ones. */
double *pf_test_random_new (guint seed, gsize n, double size);

/* The largest difference between two arrays, over the largest entry of @wanted, or over 1e-12. */
double pf_test_get_difference (const double *found, const double *wanted, gsize n);

#define pf_assert_close(found, wanted, n, tolerance)                                               \
  g_assert_cmpfloat (pf_test_get_difference (found, wanted, n), <=, tolerance)
