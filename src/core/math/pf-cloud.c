#include "core/math/pf-cloud.h"

#include <glib.h>

#include "core/math/pf-mat3.h"

void
pf_cloud_get_mean (const double *points, int n, double mean[3])
{
  pf_vec3_set (0, 0, 0, mean);
  for (int i = 0; i < n; i++)
    pf_vec3_add_scaled (mean, 1.0 / n, points + 3 * i, mean);
}

PfCloudShape
pf_cloud_get_shape (const double *points, int n)
{
  PfCloudShape shape;
  double covariance[9] = { 0 };

  pf_cloud_get_mean (points, n, shape.mean);
  for (int i = 0; i < n; i++) {
    double d[3];

    pf_vec3_sub (points + 3 * i, shape.mean, d);
    for (int row = 0; row < 3; row++)
      pf_vec3_add_scaled (covariance + 3 * row, d[row] / n, d, covariance + 3 * row);
  }
  pf_mat3_eigen (covariance, shape.spreads, shape.axes);
  for (int k = 0; k < 3; k++)
    shape.spreads[k] = sqrt (MAX (shape.spreads[k], 0));
  shape.radius = pf_vec3_length (shape.spreads);
  return shape;
}

void
pf_cloud_pick_spread (const double *points, int n, int count, int *picked)
{
  g_autofree double *gaps = g_new (double, n);
  double mean[3];
  const double *last = mean;

  pf_cloud_get_mean (points, n, mean);
  for (int k = 0; k < count; k++) {
    int best = 0;

    for (int i = 0; i < n; i++) {
      double gap = pf_vec3_distance_squared (points + 3 * i, last);

      /* The mean only chooses the first point, and is then forgotten. */
      if (k == 0 || (k == 1 && i != picked[0]) || gap < gaps[i])
        gaps[i] = gap;
      if (gaps[i] > gaps[best])
        best = i;
    }
    picked[k] = best;
    gaps[best] = -1;
    last = points + 3 * best;
  }
}
