/* Writes a scan or a label map. */
#pragma once

#include "core/scan/pf-scan.h"

/* Writes atomically: NRRD where @path ends in .nrrd, otherwise NIfTI, compressed for .gz. NRRD has
 * no rescaling, so it takes only a scan of slope 1 and intercept 0. */
gboolean pf_write_scan (const PfScan *scan, const char *path, GError **error);

/* NRRD with more lines in its header, each of which ends in a newline. */
gboolean pf_write_nrrd (const PfScan *scan, const char *fields, const char *path, GError **error);
