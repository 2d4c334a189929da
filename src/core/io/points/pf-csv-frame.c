/* Finds statements of space and unit. A value that is neither, as in "Unit: Radiology", is passed
 * over. */
#include "config.h"

#include "core/io/points/pf-csv-frame.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-space.h"
#include "core/pf-error.h"

/* Between a key and its value, which a spreadsheet may have put into two cells. */
#define SIGN "[ \"]*[=:,;\t][ \",;\t]*"

#define SPACE_PATTERN "\\b(?:space|coordinate[ _]?system)" SIGN "(\\w+)"
#define UNIT_PATTERN "\\bunits?" SIGN "(?!in )(\\w+)"

/* Axis codes such as LAS, and voxel indices. */
static gboolean
is_other_space (const char *name)
{
  return g_ascii_strcasecmp (name, "IJK") == 0 || g_ascii_strncasecmp (name, "voxel", 5) == 0 ||
         (strlen (name) == 3 && strspn (name, "LRAPSIlrapsi") == 3);
}

static gboolean
counts_voxels (const char *unit)
{
  g_autofree char *lower = g_ascii_strdown (unit, -1);

  return g_strv_contains (
    (const char *[]){ "px", "pixel", "pixels", "vox", "voxel", "voxels", NULL }, lower);
}

static gboolean
take (PfCsvFrame *self, const char *space, const char *unit, GError **error)
{
  if (counts_voxels (unit))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The unit “%s” is no length. Save the points in millimetres."), unit);
  if (pf_unit_parse (unit) > 0)
    self->unit = pf_unit_parse (unit);
  if (g_ascii_strcasecmp (space, "RAS") == 0)
    self->ras = TRUE;
  else if (g_ascii_strcasecmp (space, "LPS") == 0)
    self->ras = FALSE;
  else if (is_other_space (space))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The coordinate system “%s” is neither LPS nor RAS."), space);
  return TRUE;
}

static char *
dup_value (const char *title, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, title, 0, &match) ? g_match_info_fetch (match, 1) : g_strdup ("");
}

gboolean
pf_csv_frame_read_title (PfCsvFrame *self, const char *text, int end_line, GError **error)
{
  const char *end = text;

  for (int line = 1; line < end_line && *end != '\0'; end++)
    line += *end == '\n';

  g_autofree char *title = g_strndup (text, end - text);
  g_autofree char *space = dup_value (title, SPACE_PATTERN);
  g_autofree char *unit = dup_value (title, UNIT_PATTERN);
  return take (self, space, unit, error);
}

static const char *
get_cell (const PfTable *table, int row, const char *name, const char *other_name)
{
  int column = pf_table_find_column (table, name);

  return pf_table_get (table, row, column >= 0 ? column : pf_table_find_column (table, other_name));
}

gboolean
pf_csv_frame_read_row (PfCsvFrame *self, const PfTable *table, int row, GError **error)
{
  return take (self, get_cell (table, row, "space", "coordinate system"),
               get_cell (table, row, "unit", "units"), error);
}
