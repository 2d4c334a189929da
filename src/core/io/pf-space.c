/* Reading declarations of space and unit. */
#include "core/io/pf-space.h"

#include <string.h>

gboolean
pf_space_is_ras (const char *header, gsize size)
{
  const char *end = header + size;

  for (const char *at = header; end - at > 5; at++) {
    if (g_ascii_strncasecmp (at, "SPACE", 5) != 0)
      continue;

    const char *value = at + 5;
    gboolean has_sign = FALSE;
    for (; value < end && (*value == ' ' || *value == '='); value++)
      has_sign |= *value == '=';
    if (has_sign && end - value >= 3)
      return g_ascii_strncasecmp (value, "RAS", 3) == 0;
  }
  return FALSE;
}

double
pf_unit_parse (const char *name)
{
  static const struct {
    const char *names[9];
    double millimetres;
  } units[] = {
    { { "mm", "millimetre", "millimeter", "millimetres", "millimeters" }, 1 },
    { { "cm", "centimetre", "centimeter", "centimetres", "centimeters" }, 10 },
    { { "m", "metre", "meter", "metres", "meters" }, 1000 },
    { { "um", "\u00b5m", "\u03bcm", "micrometre", "micrometer", "micron", "microns" }, 1e-3 },
    { { "nm" }, 1e-6 },
    { { "in", "inch", "inches" }, 25.4 },
  };
  g_autofree char *lower = g_ascii_strdown (name, -1);

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    if (g_strv_contains (units[i].names, lower))
      return units[i].millimetres;
  return 0;
}
