/* The readers of point formats, for the table in pf-read-points.c. Each appends PfPoint in LPS
 * millimetres from decoded text. The table checks the coordinates, and names the file. */
#pragma once

#include "core/pf-point.h"

typedef gboolean PfPointReader (const char *text, GArray *points, GError **error);

PfPointReader pf_csv_points_read;
PfPointReader pf_fcsv_read;
PfPointReader pf_markups_read;
PfPointReader pf_picked_points_read;
