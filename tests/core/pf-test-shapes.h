/* Simple geometry for tests. */
#pragma once

#include "core/mesh/pf-surface.h"
#include "core/mesh/pf-tet-mesh.h"

/* A box from the origin to @size, of nx x ny x nz cells with six tets each. */
PfTetMesh *pf_test_box_new (int nx, int ny, int nz, const double size[3]);

/* A closed surface about the origin with these half axes and about 4 rings^2 triangles. With
 * @lumps of 0 it is an ellipsoid; at 0.3 it is a lumpy organ with no symmetry. */
PfSurface *pf_test_blob_new (int rings, const double radii[3], double lumps);

/* The triangles of a surface at other positions (n_vertices x 3). */
PfSurface *pf_test_moved_new (const PfSurface *surface, const double *positions);
