/* Writes a scan or a label map. */
#pragma once

#include "core/scan/pf-scan.h"

/* Writes atomically: NRRD where @path ends in .nrrd, otherwise NIfTI, compressed for .gz. */
gboolean pf_write_scan (const PfScan *scan, const char *path, GError **error);
