/* Reads one DICOM series into a scan. */
#pragma once

#include "core/pf-progress.h"
#include "core/scan/pf-scan.h"

/* As pf_read_scan (), but the scan is not yet finished, and errors do not name @path. */
PfScan *pf_dicom_read (const char *path, const char *series, const PfProgress *progress,
                       GError **error);
