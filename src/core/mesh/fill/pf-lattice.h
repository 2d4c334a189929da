/* The interior vertices of a tet mesh. A body-centred cubic lattice has only good Delaunay tets. */
#pragma once

#include "core/mesh/fill/pf-shell.h"
#include "core/mesh/solid/pf-voxels.h"

typedef struct {
  double spacing;  /* the side of a cube */
  double expected; /* tets in a mesh of the shell and these points */
  GArray *points;  /* double[3] */
} PfLattice;

/* The lattice points in the solid voxels that keep clear of a compact @shell. The spacing is chosen
 * near @size, so that about @n_tets result. */
PfLattice *pf_lattice_new (const PfShell *shell, const PfVoxels *voxels, double size, int n_tets,
                           GCancellable *cancellable);
void pf_lattice_free (PfLattice *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfLattice, pf_lattice_free)
