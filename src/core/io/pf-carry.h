/* Moves another mesh or set of points with a fit: vessels, a finer surface, points of interest. */
#pragma once

#include "core/io/pf-export.h"

/* Reads @from, which lies in the template's frame, and writes it to @to in any export format that
 * can hold it. Of @settings, only the scan, the space and the unit count. */
gboolean pf_carry_file (const PfFitResult *result, const PfExport *settings, const char *from,
                        const char *to, GError **error);
