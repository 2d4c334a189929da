/* The syntax of CSV: records, cells and quotes. pf-table.h finds the header and the numbers. */
#pragma once

#include "core/io/pf-file.h"

typedef struct {
  const char *at;         /* in decoded text */
  char separator;         /* a space stands for any run of spaces and tabs */
  int line;               /* of @at, from 1 */
  gboolean starts_quoted; /* the last record began with a quote */
  gboolean open_quote;    /* the text ended inside quotes */
} PfCsvReader;

/* Replaces the strings in @cells, which frees them, by those of the next record. Spaces around a
 * cell are dropped, and so are empty cells at the end. Returns FALSE at the end of the text. */
gboolean pf_csv_read_record (PfCsvReader *self, GPtrArray *cells);

/* Appends a cell that a spreadsheet shows as text and never runs as a formula, and that
 * pf_csv_read_record () gives back unchanged. The caller adds commas and line ends, and writes
 * numbers by pf_number_append (). */
void pf_csv_append_text (GString *out, const char *text);

/* Writes atomically, with the byte-order mark that Excel needs where the text is not ASCII. */
gboolean pf_csv_write (const char *path, const GString *text, GError **error);
gboolean pf_csv_add_to_batch (PfFileBatch *batch, const char *path, const GString *text,
                              GError **error);
