/* Makes one sound body of the solid voxels, by only ever adding to them. */
#pragma once

#include "core/mesh/solid/pf-voxels.h"

/* By voxel: 0 for air, or from 1 on the number of its face-connected piece. */
int *pf_voxels_label (const PfVoxels *self, int *n_pieces, GCancellable *cancellable);

/* Adds a layer, and with it fills gaps of two voxels. The margin has room for one such layer. */
void pf_voxels_grow (PfVoxels *self);

/* Leaves no two voxels that meet only at an edge or corner. */
void pf_voxels_make_manifold (PfVoxels *self, GCancellable *cancellable);

/* Fills pinholes, bridges the pieces, and leaves no two voxels that meet only at an edge or corner.
 * The faces between solid and air then form a closed manifold. */
void pf_voxels_unite (PfVoxels *self, GCancellable *cancellable);

/* Those faces, facing outward, as triangles (int[3]) on lightly smoothed points (double[3]). */
void pf_voxels_trace (const PfVoxels *self, GArray *points, GArray *triangles,
                      GCancellable *cancellable);
