/* Reads the control points of every markup in a 3D Slicer .mrk.json file. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-cursor.h"
#include "core/io/pf-json.h"
#include "core/io/pf-space.h"
#include "core/io/pf-text.h"
#include "core/io/points/pf-point-readers.h"
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"

static gboolean
read_space (JsonObject *markup, gboolean *ras, GError **error)
{
  const char *system = pf_json_get_string (markup, "coordinateSystem", "LPS");

  *ras = g_ascii_strcasecmp (system, "RAS") == 0;
  if (*ras || g_ascii_strcasecmp (system, "LPS") == 0)
    return TRUE;

  g_autofree char *excerpt = pf_text_excerpt (system, strlen (system));
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The coordinate system “%s” is neither LPS nor RAS."),
                  excerpt);
}

/* The unit is a name, or a coded entry such as ["um", "UCUM", "micrometer"]. */
static gboolean
read_unit (JsonObject *markup, double *millimetres, GError **error)
{
  const char *name = pf_json_get_string (markup, "coordinateUnits", "mm");
  JsonArray *coded = pf_json_get_array (markup, "coordinateUnits");

  if (coded != NULL)
    name = pf_json_get_string_at (coded, 0, "");
  *millimetres = pf_unit_parse (name);
  if (*millimetres > 0)
    return TRUE;

  g_autofree char *excerpt = pf_text_excerpt (name, strlen (name));
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The unit “%s” is unknown."), excerpt);
}

/* Our own files keep the other half of a pair in its description: "landmark: 1.5 2 3". */
static void
read_pairing (JsonObject *control, PfPoint *point)
{
  const char *description = pf_json_get_string (control, "description", "");
  PfCursor text = pf_cursor_make (description, strlen (description));
  PfPointKind kind = PF_POINT_LANDMARK;
  double position[3];

  if (pf_cursor_take (&text, "attachment:"))
    kind = PF_POINT_ATTACHMENT;
  else if (!pf_cursor_take (&text, "landmark:"))
    return;
  pf_cursor_read_all (&text, PF_SCALAR_FLOAT64, position, 3);
  if (text.failed)
    return;
  point->kind = kind;
  point->has_template_position = TRUE;
  pf_vec3_copy (position, point->template_position);
}

static gboolean
read_markup (JsonObject *markup, GArray *points, GError **error)
{
  static const char *const unplaced[] = { "undefined", "preview", "missing", NULL };
  JsonArray *controls = pf_json_get_array (markup, "controlPoints");
  gboolean ras;
  double unit;

  if (!read_space (markup, &ras, error) || !read_unit (markup, &unit, error))
    return FALSE;

  for (int i = 0; i < pf_json_count (controls); i++) {
    JsonObject *control = pf_json_get_object_at (controls, i);
    const char *label = pf_json_get_string (control, "label", NULL);
    const char *status = pf_json_get_string (control, "positionStatus", "defined");
    double position[3];

    if (g_strv_contains (unplaced, status))
      continue;
    if (g_ascii_strcasecmp (status, "defined") != 0)
      return pf_fail (error, PF_ERROR_FORMAT, _ ("Point %d has an unknown “positionStatus”."),
                      i + 1);
    if (control != NULL && !json_object_has_member (control, "position"))
      continue;
    if (!pf_json_get_numbers (control, "position", position, 3))
      return pf_fail (error, PF_ERROR_FORMAT, _ ("The position of point %d is not three numbers."),
                      i + 1);
    pf_space_convert (position, ras, unit, position);
    read_pairing (control, pf_points_add (points, PF_POINT_MARKER, label, position, NULL));
  }
  return TRUE;
}

gboolean
pf_markups_read (const char *text, GArray *points, GError **error)
{
  g_autoptr (JsonObject) root = pf_json_parse (text, error);

  if (root == NULL)
    return FALSE;

  JsonArray *markups = pf_json_get_array (root, "markups");
  if (markups == NULL)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("This JSON file has no list of “markups”."));
  for (int i = 0; i < pf_json_count (markups); i++)
    if (!read_markup (pf_json_get_object_at (markups, i), points, error))
      return FALSE;
  return TRUE;
}
