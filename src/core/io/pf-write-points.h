/* Points as CSV that pf_read_points () reads back. */
#pragma once

#include "core/pf-point.h"

typedef enum {
  PF_COLUMNS_SCAN = 1 << 0,     /* x, y and z: alone, a file of markers */
  PF_COLUMNS_TEMPLATE = 1 << 1, /* alone, a template's named landmarks, for the next patient */
} PfPointColumns;

/* The name and these columns, of each of @points (PfPoint) that has something to put in them. */
GString *pf_points_format_csv (const GArray *points, PfPointColumns columns);

/* The same, written atomically. */
gboolean pf_write_points (const GArray *points, PfPointColumns columns, const char *path,
                          GError **error);

/* Appends three cells, each after a comma. They are empty where @position is NULL. */
void pf_points_append_cells (GString *out, const double *position);
