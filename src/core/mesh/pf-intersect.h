/* Where triangle surfaces cross. */
#pragma once

#include <glib.h>

/* How many triangles cross another one with which they share no vertex. */
int pf_count_self_intersections (const double *positions, const int *triangles, int n_triangles);
