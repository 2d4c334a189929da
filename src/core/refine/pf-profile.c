/* The scan's values along a line that crosses a surface. */
#include "core/refine/pf-profile.h"

#include "core/math/pf-vec3.h"

#define N_LINES 5  /* the middle one, and those around it */
#define SPREAD 1.5 /* their distance from it, in steps */

/* NaN where the middle line is outside the scan. */
static double
sample_lines (const PfScan *scan, const double place[3], const double sides[N_LINES][3])
{
  double sum = 0;
  int n = 0;

  for (int line = 0; line < N_LINES; line++) {
    double point[3];

    pf_vec3_add (place, sides[line], point);
    double value = pf_scan_sample (scan, point);
    if (isnan (value) && line == 0)
      return NAN;
    sum += isnan (value) ? 0 : value;
    n += !isnan (value);
  }
  return sum / n;
}

gboolean
pf_profile_sample (PfProfile *self, const PfScan *scan, const double center[3],
                   const double normal[3], double step)
{
  const int middle = PF_PROFILE_LENGTH / 2;
  double sides[N_LINES][3] = { { 0 } }, place[3];
  int first = middle, last = middle;

  if (!pf_scan_contains (scan, center))
    return FALSE;
  pf_vec3_perpendicular (normal, sides[1]);
  pf_vec3_scale (sides[1], SPREAD * step, sides[1]);
  for (int line = 2; line < N_LINES; line++)
    pf_vec3_cross (normal, sides[line - 1], sides[line]);

  for (int i = 0; i < PF_PROFILE_LENGTH; i++) {
    pf_vec3_add_scaled (center, (i - middle) * step, normal, place);
    self->values[i] = sample_lines (scan, place, sides);
    if (!isnan (self->values[i])) {
      first = MIN (first, i);
      last = MAX (last, i);
    }
  }
  /* Beyond the scan the last value goes on, so that its border is no edge. */
  for (int i = 0; i < PF_PROFILE_LENGTH; i++)
    self->values[i] = self->values[CLAMP (i, first, last)];
  self->first = MAX (first - PF_PROFILE_CONTEXT, 0);
  self->last = MIN (last - PF_PROFILE_CONTEXT, PF_PROFILE_OFFSETS - 1);
  return TRUE;
}
