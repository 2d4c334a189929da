/* How triangles join: coincident vertices, shared edges and connected parts.
 * Half-edge 3 t + k of triangle t runs from its corner k to the next corner. */
#pragma once

#include <glib.h>

#define PF_EDGE_OPEN (-1)     /* no other triangle has this edge */
#define PF_EDGE_BRANCHED (-2) /* several others do, or it starts where it ends */

static inline int
pf_edge_next (int edge)
{
  return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline int
pf_edge_previous (int edge)
{
  return edge % 3 == 0 ? edge + 2 : edge - 1;
}

/* By point (n x 3): the first point at exactly the same place. */
int *pf_weld_points (const double *points, int n);

/* The triangles (n_triangles x 3) with each vertex replaced by the first at its place. */
int *pf_weld_triangles (const double *positions, int n_vertices, const int *triangles,
                        int n_triangles);

/* By half-edge: the one other half-edge between its two vertices, which may run either way, or one
 * of the PF_EDGE values. */
int *pf_pair_edges (const int *triangles, int n_triangles, int n_vertices);

/* Numbers the patches, which are the sets of triangles that @mates connect, and returns how many
 * there are. By triangle, it sets its patch, and a turn of 1 or -1 that winds it like the rest. */
int pf_orient_patches (const int *triangles, const int *mates, int n_triangles, int *patches,
                       gint8 *turns);

/* Disjoint sets of the numbers below n, each alone at first. A set is named by its lowest. */
int *pf_sets_new (int n);
int pf_sets_find (int *sets, int member);
gboolean pf_sets_join (int *sets, int a, int b); /* FALSE where they were one set already */

/* The sets of vertices that simplices (n x n_corners) connect. */
int *pf_sets_new_connected (int n_vertices, const int *simplices, int n, int n_corners);

/* Renumbers the n_indices @indices so that only points in use count, in their old order, and moves
 * those points (n_points x 3) to the front. Returns how many there are. */
int pf_drop_unused_points (double *points, int n_points, int *indices, int n_indices);
