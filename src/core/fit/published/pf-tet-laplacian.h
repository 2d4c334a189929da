/* The plastic strain Laplacian L. Paper: "Plastic Strain Laplacian and its nullspace".
 *
 * It applies the graph Laplacian of the tets, which are adjacent where they share a face, to each
 * of the six components of s, times sqrt (2) for the three shears. The constant strains psi_1 to
 * psi_6 are its nullspace.
 *
 * A strain field is n_tets x 6. A block of fields is 6 x n_tets: one component after another. */
#pragma once

#include <gio/gio.h>

#include "core/math/pf-simd.h"
#include "core/mesh/pf-tet-mesh.h"

/* out = L s */
void pf_tet_laplacian_apply (const PfTetMesh *mesh, const double *strain, double *out);

/* The factor that solves with L. Threads may share it. */
typedef struct PfTetLaplacian PfTetLaplacian;

/* The mesh must be connected through its faces. Fails as pf_cholesky_factor () does. */
PfTetLaplacian *pf_tet_laplacian_new (const PfTetMesh *mesh, GCancellable *cancellable,
                                      GError **error);
void pf_tet_laplacian_free (PfTetLaplacian *self);

/* Singular Lemma (ii): replaces each field h of a block by the y that is orthogonal to every psi,
 * and solves L^2 y = h less its part along them. */
void pf_tet_laplacian_solve_squared (const PfTetLaplacian *self, PfLanes *strains);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfTetLaplacian, pf_tet_laplacian_free)
