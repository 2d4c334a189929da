/* Searches the scan around a fitted surface, again and again as the fit improves. */
#pragma once

#include "core/fit/pf-fit-result.h"
#include "core/mesh/pf-surface.h"
#include "core/scan/pf-scan.h"

typedef struct PfSearch PfSearch;

/* @plain is the fit of the user's points alone, with its uncertainty, and @precision that of a
 * click in mm. The search borrows its arguments. */
PfSearch *pf_search_new (const PfScan *scan, const PfSurface *surface, const PfFitResult *plain,
                         double precision);
void pf_search_free (PfSearch *self);

/* New automatic markers (PfPoint) near the surface at @positions. There may be none. */
GArray *pf_search_run (PfSearch *self, const double *positions);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSearch, pf_search_free)
