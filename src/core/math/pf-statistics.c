#include "core/math/pf-statistics.h"

#include <glib.h>

static int
compare (const void *a, const void *b)
{
  double first = *(const double *) a, second = *(const double *) b;

  return (first > second) - (first < second);
}

double
pf_quantile (double *values, int n, double share)
{
  double place = share * (n - 1);
  int below = (int) place;

  qsort (values, n, sizeof (double), compare);
  return values[below] + (place - below) * (values[MIN (below + 1, n - 1)] - values[below]);
}
