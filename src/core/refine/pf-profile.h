/* The scan's values along a line that crosses a surface. */
#pragma once

#include "core/scan/pf-scan.h"

/* In steps along the line: how far the boundary is looked for, and how much of the line to either
 * side of a place is used to judge it. */
#define PF_PROFILE_REACH 20
#define PF_PROFILE_CONTEXT 10

#define PF_PROFILE_OFFSETS (2 * PF_PROFILE_REACH + 1)
#define PF_PROFILE_WINDOW (2 * PF_PROFILE_CONTEXT + 1)
#define PF_PROFILE_LENGTH (PF_PROFILE_OFFSETS + PF_PROFILE_WINDOW - 1)

typedef struct {
  float values[PF_PROFILE_LENGTH]; /* from inside to outside; the window of offset i starts at i */
  int first, last;                 /* the offsets that lie in the scan */
} PfProfile;

/* Along the unit @normal through @center, in steps of @step mm. It is the mean of a few parallel
 * lines, against noise. Returns FALSE where @center is outside the scan. */
gboolean pf_profile_sample (PfProfile *self, const PfScan *scan, const double center[3],
                            const double normal[3], double step);
