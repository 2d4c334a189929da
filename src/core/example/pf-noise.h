/* Randomness for the example, the same on every machine. */
#pragma once

#include <glib.h>

/* A smooth pattern between -1 and 1, with about @frequency blotches to the unit of length. */
double pf_noise (const double point[3], double frequency);

/* A draw from the standard normal distribution. */
double pf_noise_draw_normal (GRand *rand);
