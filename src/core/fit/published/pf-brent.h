/* Minimises a function of a step length with no derivative, by Brent's method. */
#pragma once

#include <glib.h>

/* The value at a length: INFINITY where it has none, or NAN to end the search. */
typedef double (*PfBrentFunc) (double length, gpointer data);

typedef struct {
  double shortest, first, longest; /* the lengths worth trying, and where to start */
  double tolerance;                /* on the length, as a share of it */
} PfBrentLimits;

/* Brackets a minimum, and closes in on it. Returns the length that had the lowest
 * value of all that were tried, or 0 where none was below @at_zero. */
double pf_brent_minimise (PfBrentFunc function, gpointer data, double at_zero,
                          PfBrentLimits limits);
