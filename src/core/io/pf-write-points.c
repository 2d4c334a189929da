/* Writes the plain point tables of a case. */
#include "core/io/pf-write-points.h"

#include "core/io/pf-csv.h"
#include "core/io/pf-number.h"
#include "core/io/pf-table.h"

#define DIGITS 12

void
pf_points_append_cells (GString *out, const double *position)
{
  for (int axis = 0; axis < 3; axis++) {
    g_string_append_c (out, ',');
    if (position != NULL)
      pf_number_append (out, position[axis], DIGITS);
  }
}

/* A point called "Mean" could be read back as a spreadsheet's row of means, and be dropped. No row
 * is taken for that where there is a column of kinds, even an empty one. */
static gboolean
needs_kinds (const GArray *points)
{
  for (guint i = 0; i < points->len; i++)
    if (pf_table_names_summary (pf_points_get (points, i)->name))
      return TRUE;
  return FALSE;
}

GString *
pf_points_format_csv (const GArray *points, PfPointColumns columns)
{
  gboolean with_scan = (columns & PF_COLUMNS_SCAN) != 0;
  gboolean with_template = (columns & PF_COLUMNS_TEMPLATE) != 0;
  gboolean with_kind = needs_kinds (points);
  GString *out = g_string_new (NULL);

  g_string_append_printf (out, "name%s%s%s\n",
                          with_template ? ",template_x,template_y,template_z" : "",
                          with_scan ? ",x,y,z" : "", with_kind ? ",kind" : "");
  for (guint i = 0; i < points->len; i++) {
    const PfPoint *point = pf_points_get (points, i);

    if (!(with_scan && point->has_position) && !(with_template && point->has_template_position))
      continue;
    pf_csv_append_text (out, point->name);
    if (with_template)
      pf_points_append_cells (out, point->has_template_position ? point->template_position : NULL);
    if (with_scan)
      pf_points_append_cells (out, point->has_position ? point->position : NULL);
    g_string_append (out, with_kind ? ",\n" : "\n");
  }
  return out;
}

gboolean
pf_write_points (const GArray *points, PfPointColumns columns, const char *path, GError **error)
{
  g_autoptr (GString) text = pf_points_format_csv (points, columns);

  return pf_csv_write (path, text, error);
}
