/* Directions and places in the patient, in words. Letters are translated. */
#pragma once

#include <glib.h>

/* The letters of a unit direction, such as "L", or "LA" for an oblique one. */
char *pf_bearing_dup_letters (const double direction[3]);

/* One LPS coordinate with its side, such as "R 12.5". */
char *pf_bearing_dup_coordinate (int axis, double value);
