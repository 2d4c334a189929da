/* Moves a click to the nearest edge in the image. */
#pragma once

#include "core/scan/pf-scan.h"

/* Looks within a few voxels of @lps, in the plane through it with the unit @normal. Returns FALSE,
 * and copies @lps to @out, where no edge stands out from the noise. It is quick enough to call on
 * every move of the pointer. @out may be @lps. */
gboolean pf_snap_to_edge (const PfScan *scan, const double lps[3], const double normal[3],
                          double out[3]);
