/* Where triangle surfaces cross. */
#pragma once

#include <glib.h>

/* How many triangles cross another one with which they share no vertex. */
int pf_count_self_intersections (const double *positions, const int *triangles, int n_triangles);

/* Sets crossing[t] for each triangle that crosses another, even one with which it shares a vertex,
 * and clears it for the rest. Returns how many do. */
int pf_mark_self_intersections (const double *positions, const int *triangles, int n_triangles,
                                guint8 *crossing);
