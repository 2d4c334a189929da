/* The spaces and units that files declare. */
#pragma once

#include <glib.h>

/* Whether a header says SPACE=RAS, as 3D Slicer and this program write it. */
gboolean pf_space_is_ras (const char *header, gsize size);

/* The millimetres in a unit such as "um" or "metre", or 0 where it is unknown. */
double pf_unit_parse (const char *name);

/* Scales a position and, for RAS, negates x and y. The same turns LPS into RAS. */
static inline void
pf_space_convert (const double position[3], gboolean ras, double scale, double out[3])
{
  for (int axis = 0; axis < 3; axis++)
    out[axis] = (ras && axis < 2 ? 0 - position[axis] : position[axis]) * scale;
}
