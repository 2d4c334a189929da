/* Writes fitted organs in the format that a file's name asks for. */
#pragma once

#include "core/fit/pf-fit-result.h"
#include "core/mesh/pf-surface.h"
#include "core/scan/pf-scan.h"

typedef struct {
  const char *name;
  float color[3];
  const PfSurface *surface;  /* the template, for its faces, UVs and materials */
  const double *positions;   /* of its vertices in the scan, or NULL where it is not placed */
  const PfFitResult *result; /* NULL for a bone or an organ not yet fitted */
  const GArray *points;      /* PfPoint */
} PfExportOrgan;

typedef struct {
  const PfExportOrgan *organs;
  int n_organs;
  const PfScan *scan; /* may be NULL; label maps need it */
  GBytes *picture;    /* a PNG of the views for the report, or NULL */
  gboolean ras;       /* instead of LPS, where the format leaves the choice */
  gboolean metres;    /* instead of mm, likewise */
} PfExport;

/* Writes atomically. Where a format holds one organ and there are several, each gets a file whose
 * name has the organ's added. */
gboolean pf_export_write (const PfExport *self, const char *path, GError **error);
