/* Reads numbered lists of nodes and elements. */
#include "config.h"

#include "core/io/mesh/pf-node-lists.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/io/pf-file.h"
#include "core/io/pf-text.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

GBytes *
pf_node_list_load (const char *path, const char *name, GError **error)
{
  g_autoptr (GBytes) raw = pf_file_read_companion (path, name, error);

  return raw != NULL ? pf_text_remove_mark (raw) : NULL;
}

/* Whether a comma follows a space, as in "1 ,2", where it can only set numbers apart. */
static gboolean
has_loose_comma (PfCursor line)
{
  return pf_cursor_find (&line, " ,") || pf_cursor_find (&line, "\t,");
}

/* Reads the first n numbers of the next line. Where spaces alone set them apart, a comma is a
 * decimal mark. */
static gboolean
read_row (PfCursor *file, double *values, int n, GError **error)
{
  PfCursor line;

  pf_cursor_read_data_line (file, &line);

  PfCursor spaced = line;
  pf_cursor_read_all (&spaced, PF_SCALAR_FLOAT64, values, n);
  if (!spaced.failed && !has_loose_comma (line))
    return TRUE;
  for (int i = 0; i < n; i++) {
    while (pf_cursor_has_word (&line) && *line.at == ',')
      line.at++;

    PfCursor field = pf_cursor_read_word (&line);
    const char *comma = memchr (field.at, ',', pf_cursor_get_size (&field));
    if (comma != NULL)
      line.at = field.end = comma;
    values[i] = pf_cursor_read (&field, PF_SCALAR_FLOAT64);
    if (!pf_cursor_check (&field, error))
      return FALSE;
  }
  return TRUE;
}

/* -1 for what cannot be a count or an index. */
static int
to_int (double value)
{
  return value >= 0 && value == floor (value) ? (int) MIN (value, PF_MAX_VERTICES + 1) : -1;
}

gboolean
pf_node_list_read_nodes (PfCursor *file, PfSurfaceBuilder *builder, int *first, GError **error)
{
  double counts[2], row[4];

  if (!read_row (file, counts, 2, error) ||
      !pf_surface_check_counts (to_int (counts[0]), 0, 0, error))
    return FALSE;
  if (counts[1] != 3)
    return pf_fail (error, PF_ERROR_INPUT, _ ("The nodes do not have three dimensions."));

  for (int i = 0; i < to_int (counts[0]); i++) {
    if (!read_row (file, row, 4, error))
      return FALSE;
    if (i == 0)
      *first = MAX (0, to_int (row[0]));
    if (row[0] != *first + i)
      return pf_fail (error, PF_ERROR_FORMAT,
                      _ ("The nodes are not numbered in order, from node %d on."), *first + i);
    pf_surface_builder_add_vertex (builder, row + 1);
  }
  return TRUE;
}

gboolean
pf_node_list_read_elements (PfCursor *file, PfSurfaceBuilder *builder, int first, GError **error)
{
  g_autoptr (PfElements) cells = pf_elements_new (builder);
  double counts[2], row[9];

  if (!read_row (file, counts, 2, error) ||
      !pf_surface_check_counts (0, 0, to_int (counts[0]), error))
    return FALSE;
  if (counts[1] != 4 && counts[1] != 10 && counts[1] != 8)
    return pf_fail (error, PF_ERROR_INPUT, _ ("The elements are neither tetrahedra nor cubes."));

  int n = counts[1] == 8 ? 8 : 4;
  for (int i = 0; i < to_int (counts[0]); i++) {
    int corners[8];

    if (!read_row (file, row, 1 + n, error))
      return FALSE;
    for (int k = 0; k < n; k++)
      corners[k] = to_int (row[1 + k]) - first;
    if (!pf_elements_add (cells, n == 8 ? PF_ELEMENT_HEXAHEDRON : PF_ELEMENT_TET, corners, n,
                          error))
      return FALSE;
  }
  pf_elements_finish (cells);
  return TRUE;
}
