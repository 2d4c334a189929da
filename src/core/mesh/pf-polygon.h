/* Cuts a polygon in space into triangles that stay inside it, also where it is concave. */
#pragma once

/* Writes n - 2 triangles, as places 0 to n - 1 in @vertices, that wind as the polygon does. A
 * convex polygon becomes a fan around its first corner, as in most other programs. */
void pf_polygon_triangulate (const double *positions, const int *vertices, int n, int *triangles);
