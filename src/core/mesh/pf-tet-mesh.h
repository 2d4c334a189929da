/* A tetrahedral mesh with its adjacency. It never changes once built, and threads may share it. */
#pragma once

#include <glib.h>

typedef struct {
  int n_vertices;
  double *positions; /* n_vertices x 3, in the template's frame; every vertex is in some tet */
  int n_tets;
  int *tets;      /* n_tets x 4, with det [b - a, c - a, d - a] > 0 */
  int *neighbors; /* n_tets x 4: the tet across the face opposite each corner, or -1 */
  int n_boundary;
  int *boundary;      /* n_boundary x 3 vertices, facing outward */
  int *boundary_tets; /* by boundary triangle: its tet */
} PfTetMesh;

/* The corners of the face opposite each corner, facing outward. */
extern const int pf_tet_faces[4][3];

/* Copies both arrays, and turns any negative tet around. */
PfTetMesh *pf_tet_mesh_new (const double *positions, int n_vertices, const int *tets, int n_tets);
PfTetMesh *pf_tet_mesh_ref (const PfTetMesh *self);
void pf_tet_mesh_unref (PfTetMesh *self);

/* These measure the mesh at @positions (n_vertices x 3): its own, or those of a fit. */
double pf_tet_mesh_get_tet_volume (const PfTetMesh *self, const double *positions, int tet);
double pf_tet_mesh_get_volume (const PfTetMesh *self, const double *positions);
double pf_tet_mesh_get_mean_edge (const PfTetMesh *self, const double *positions);
double pf_tet_mesh_get_smallest_dihedral (const PfTetMesh *self, const double *positions,
                                          int tet); /* degrees */

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfTetMesh, pf_tet_mesh_unref)
