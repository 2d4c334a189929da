/* Repeatable noise, to break the ties of a regular grid. */
#pragma once

#include <glib.h>

/* Moves a point by up to @amount along each axis, in a way that only @seed decides. */
static inline void
pf_jitter (double point[3], guint64 seed, double amount)
{
  for (int a = 0; a < 3; a++) {
    seed = (seed ^ seed >> 31 ^ 1) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
    point[a] += amount * (gint32) (seed >> 32) / G_MAXINT32;
  }
}
