/* One search of the scan around a fitted surface. */
#pragma once

#include "core/fit/pf-fit-result.h"
#include "core/mesh/pf-surface.h"
#include "core/scan/pf-scan.h"

typedef struct {
  const PfScan *scan;
  const PfSurface *surface;
  const PfFitResult *plain; /* of the user's points alone, which says how unsure the surface is */
  double precision;         /* of a click; mm */
} PfSearch;

/* New automatic markers (PfPoint) near the surface at @positions. There may be none. */
GArray *pf_search_run (const PfSearch *self, const double *positions);
