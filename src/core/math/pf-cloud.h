/* Summaries of a set of n points, given as n x 3. */
#pragma once

typedef struct {
  double mean[3];
  double axes[9];    /* the principal directions, as the columns of a rotation */
  double spreads[3]; /* the standard deviation along each, rising */
  double radius;     /* the root mean square distance from the mean */
} PfCloudShape;

void pf_cloud_get_mean (const double *points, int n, double mean[3]);
PfCloudShape pf_cloud_get_shape (const double *points, int n);

/* Picks count <= n points, each as far as can be from those before it, and starting farthest
 * from the mean. So any leading part of @picked is evenly spread, whatever the points' order. */
void pf_cloud_pick_spread (const double *points, int n, int count, int *picked);
