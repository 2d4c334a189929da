/* The space and unit that a table of points states, other than in the names of its columns. */
#pragma once

#include "core/io/pf-table.h"

typedef struct {
  gboolean ras;
  double unit; /* in millimetres */
} PfCsvFrame;

/* Takes what @text says above the line @end_line, as in "# SPACE=RAS" or "Units: cm". */
gboolean pf_csv_frame_read_title (PfCsvFrame *self, const char *text, int end_line, GError **error);

/* Takes what a row says in columns such as "space" and "unit". */
gboolean pf_csv_frame_read_row (PfCsvFrame *self, const PfTable *table, int row, GError **error);
