/* Order statistics of a list of numbers. */
#pragma once

/* The value that a @share (0 to 1) of the n > 0 values lie below. It sorts them. */
double pf_quantile (double *values, int n, double share);

static inline double
pf_median (double *values, int n)
{
  return pf_quantile (values, n, 0.5);
}
