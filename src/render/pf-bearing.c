/* Directions and places in the patient, in words. */
#include "config.h"

#include "render/pf-bearing.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LEAST_NAMED 0.3 /* a smaller part of a direction gets no letter */

static const char *
get_letter (int axis, double value)
{
  static const char *const letters[3][2] = {
    /* Translators: the patient's right and left, anterior and posterior, inferior and superior. */
    { NC_ ("direction", "R"), NC_ ("direction", "L") },
    { NC_ ("direction", "A"), NC_ ("direction", "P") },
    { NC_ ("direction", "I"), NC_ ("direction", "S") },
  };

  return g_dpgettext2 (GETTEXT_PACKAGE, "direction", letters[axis][value >= 0]);
}

char *
pf_bearing_dup_letters (const double direction[3])
{
  double rest[3] = { fabs (direction[0]), fabs (direction[1]), fabs (direction[2]) };
  GString *letters = g_string_new (NULL);

  for (;;) {
    int axis = rest[1] > rest[0] ? 1 : 0;

    axis = rest[2] > rest[axis] ? 2 : axis;
    if (!(rest[axis] >= LEAST_NAMED))
      return g_string_free (letters, FALSE);
    g_string_append (letters, get_letter (axis, direction[axis]));
    rest[axis] = 0;
  }
}

char *
pf_bearing_dup_coordinate (int axis, double value)
{
  return g_strdup_printf ("%s %.1f", get_letter (axis, value), fabs (value));
}
