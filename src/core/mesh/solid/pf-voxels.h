/* Which points of a regular grid lie in the solid that a soup encloses. The air is what can be
 * reached from far away without passing through a triangle, so it does not matter which way the
 * triangles face, or whether they cross. Parts thinner than a voxel become one voxel thick. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/solid/pf-soup.h"

/* Layers of air around the soup, which leave room to grow into. */
#define PF_VOXELS_MARGIN 5

typedef struct {
  int size[3], stride[3];
  int n_voxels;
  double origin[3], spacing;
  guint8 *solid; /* by voxel: 0 or 1 */
} PfVoxels;

/* The spacing grows where more than @max_voxels would be needed. Once cancelled, the grid is valid
 * but means nothing. */
PfVoxels *pf_voxels_new (const PfSoup *soup, double spacing, int max_voxels,
                         GCancellable *cancellable);
void pf_voxels_free (PfVoxels *self);

double pf_voxels_get_volume (const PfVoxels *self);
void pf_voxels_get_position (const PfVoxels *self, int voxel, double position[3]);

/* The voxel nearest to a point, kept off the outermost layer. */
int pf_voxels_find_nearest (const PfVoxels *self, const double point[3]);

/* The lowest voxel of the block of 2 x 2 x 2 around a point. */
int pf_voxels_find_block (const PfVoxels *self, const double point[3]);

/* Corner k of a block is one step along axis a where k has bit a. */
static inline int
pf_voxels_get_corner (const PfVoxels *self, int block, int k)
{
  return block + (k & 1) + (k >> 1 & 1) * self->stride[1] + (k >> 2) * self->stride[2];
}

/* Bit k tells whether corner k of the block is solid. */
static inline int
pf_voxels_get_pattern (const PfVoxels *self, int block)
{
  int pattern = 0;

#pragma GCC unroll 8
  for (int k = 0; k < 8; k++)
    pattern |= self->solid[pf_voxels_get_corner (self, block, k)] << k;
  return pattern;
}

/* The step to each of the six neighbours of a voxel. */
static inline int
pf_voxels_get_step (const PfVoxels *self, int direction)
{
  return direction & 1 ? -self->stride[direction / 2] : self->stride[direction / 2];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfVoxels, pf_voxels_free)
