/* Snapping, after Canny: the slice around the click is smoothed, edges are the ridges of its
 * gradient that stand out from the noise, and the click moves squarely onto the nearest. */
#include "core/scan/pf-snap.h"

#include "core/math/pf-mat3.h"
#include "core/math/pf-statistics.h"

/* The patch has two samples to a voxel. Lengths below are in samples. */
#define REACH 8
#define BLUR_RADIUS 4
#define BLUR_SIGMA 1.6
#define HALF (REACH + BLUR_RADIUS + 3)
#define SIDE (2 * HALF + 1)

/* An edge's gradient is at least these multiples of the patch's lower quartile, of the strongest
 * gradient within reach, and of the scan's window. */
#define OVER_NOISE 6
#define OF_STRONGEST 0.25
#define OF_WINDOW 0.001

typedef struct {
  double axes[2][3]; /* from one sample to the next */
  double values[SIDE][SIDE];
  double strengths[SIDE][SIDE];
} Patch;

static void
choose_axes (Patch *patch, const PfScan *scan, const double normal[3])
{
  double u[3], v[3], voxel_area[3];

  pf_vec3_perpendicular (normal, patch->axes[0]);
  pf_vec3_cross (normal, patch->axes[0], patch->axes[1]);
  pf_mat3_apply (scan->to_index.linear, patch->axes[0], u);
  pf_mat3_apply (scan->to_index.linear, patch->axes[1], v);
  pf_vec3_cross (u, v, voxel_area);

  double step = 0.5 / sqrt (pf_vec3_length (voxel_area));
  pf_vec3_scale (patch->axes[0], step, patch->axes[0]);
  pf_vec3_scale (patch->axes[1], step, patch->axes[1]);
}

static void
get_place (const Patch *patch, const double center[3], double x, double y, double out[3])
{
  pf_vec3_add_scaled (center, x - HALF, patch->axes[0], out);
  pf_vec3_add_scaled (out, y - HALF, patch->axes[1], out);
}

/* Blurs along the rows and transposes, so that twice blurs both ways. Samples outside the scan are
 * NaN and have no say, so its border is no edge. */
static void
blur_and_transpose (double values[SIDE][SIDE])
{
  double before[SIDE][SIDE], kernel[BLUR_RADIUS + 1];

  memcpy (before, values, sizeof before);
  for (int d = 0; d <= BLUR_RADIUS; d++)
    kernel[d] = exp (-d * d / (2 * BLUR_SIGMA * BLUR_SIGMA));
  for (int y = 0; y < SIDE; y++) {
    for (int x = 0; x < SIDE; x++) {
      double sum = 0, weight = 0;

      for (int i = MAX (0, x - BLUR_RADIUS); i <= MIN (SIDE - 1, x + BLUR_RADIUS); i++) {
        if (!isnan (before[y][i])) {
          sum += kernel[ABS (i - x)] * before[y][i];
          weight += kernel[ABS (i - x)];
        }
      }
      values[x][y] = isnan (before[y][x]) ? NAN : sum / weight;
    }
  }
}

/* Returns its length, which is 0 beside the scan's border. */
static double
get_gradient (const Patch *patch, int x, int y, double gradient[2])
{
  gradient[0] = (patch->values[y][x + 1] - patch->values[y][x - 1]) / 2;
  gradient[1] = (patch->values[y + 1][x] - patch->values[y - 1][x]) / 2;
  return fmax (0, hypot (gradient[0], gradient[1]));
}

/* Fills the strengths, and returns the least that an edge must have. */
static double
measure_strengths (Patch *patch, const PfScan *scan)
{
  double all[SIDE * SIDE], gradient[2], strongest = 0;
  int n = 0;

  for (int y = 1; y < SIDE - 1; y++) {
    for (int x = 1; x < SIDE - 1; x++) {
      all[n] = patch->strengths[y][x] = get_gradient (patch, x, y, gradient);
      if (hypot (x - HALF, y - HALF) <= REACH)
        strongest = MAX (strongest, all[n]);
      n += !isnan (gradient[0] + gradient[1]);
    }
  }

  double noise = n > 0 ? pf_quantile (all, n, 0.25) : 0;
  double faintest = OF_WINDOW * (scan->auto_window[1] - scan->auto_window[0]);
  return MAX (MAX (OVER_NOISE * noise, OF_STRONGEST * strongest), faintest);
}

static double
interpolate_strength (const Patch *patch, double x, double y)
{
  int i = (int) x, j = (int) y;
  const double *low = &patch->strengths[j][i], *high = &patch->strengths[j + 1][i];
  double s = x - i, t = y - j;

  return (1 - t) * ((1 - s) * low[0] + s * low[1]) + t * ((1 - s) * high[0] + s * high[1]);
}

/* Where a ridge runs through this sample, finds its point that is nearest to the click. */
static gboolean
find_ridge (const Patch *patch, int x, int y, double found[2])
{
  double across[2], here = get_gradient (patch, x, y, across);

  across[0] /= here;
  across[1] /= here;

  double before = interpolate_strength (patch, x - across[0], y - across[1]);
  double after = interpolate_strength (patch, x + across[0], y + across[1]);
  if (before >= here || after > here)
    return FALSE;

  double peak = (after - before) / (2 * (2 * here - before - after)); /* of a parabola */
  double along = CLAMP ((HALF - y) * across[0] - (HALF - x) * across[1], -1, 1);
  found[0] = x + peak * across[0] - along * across[1];
  found[1] = y + peak * across[1] + along * across[0];
  return TRUE;
}

gboolean
pf_snap_to_edge (const PfScan *scan, const double lps[3], const double normal[3], double out[3])
{
  Patch patch = { 0 };
  double click[3], place[3], found[2], nearest = REACH;

  pf_vec3_copy (lps, click);
  pf_vec3_copy (lps, out);
  choose_axes (&patch, scan, normal);
  for (int y = 0; y < SIDE; y++) {
    for (int x = 0; x < SIDE; x++) {
      get_place (&patch, click, x, y, place);
      patch.values[y][x] = pf_scan_sample (scan, place);
    }
  }
  blur_and_transpose (patch.values);
  blur_and_transpose (patch.values);

  double threshold = measure_strengths (&patch, scan);
  for (int y = HALF - REACH; y <= HALF + REACH; y++) {
    for (int x = HALF - REACH; x <= HALF + REACH; x++) {
      if (patch.strengths[y][x] <= threshold || !find_ridge (&patch, x, y, found))
        continue;

      double distance = hypot (found[0] - HALF, found[1] - HALF);
      if (distance < nearest) {
        nearest = distance;
        get_place (&patch, click, found[0], found[1], out);
      }
    }
  }
  return nearest < REACH;
}
