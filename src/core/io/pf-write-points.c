/* Writes the plain point tables of a case. */
#include "core/io/pf-write-points.h"

#include "core/io/pf-csv.h"
#include "core/io/pf-number.h"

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

GString *
pf_points_format_csv (const GArray *points, PfPointColumns columns)
{
  gboolean with_scan = (columns & PF_COLUMNS_SCAN) != 0;
  gboolean with_template = (columns & PF_COLUMNS_TEMPLATE) != 0;
  GString *out = g_string_new (NULL);

  g_string_append_printf (out, "name%s%s\n",
                          with_template ? ",template_x,template_y,template_z" : "",
                          with_scan ? ",x,y,z" : "");
  for (guint i = 0; i < points->len; i++) {
    const PfPoint *point = pf_points_get (points, i);

    if (!(with_scan && point->has_position) && !(with_template && point->has_template_position))
      continue;
    pf_csv_append_text (out, point->name);
    if (with_template)
      pf_points_append_cells (out, point->has_template_position ? point->template_position : NULL);
    if (with_scan)
      pf_points_append_cells (out, point->has_position ? point->position : NULL);
    g_string_append_c (out, '\n');
  }
  return out;
}

gboolean
pf_write_points (const GArray *points, PfPointColumns columns, const char *path, GError **error)
{
  g_autoptr (GString) text = pf_points_format_csv (points, columns);

  return pf_csv_write (path, text, error);
}
