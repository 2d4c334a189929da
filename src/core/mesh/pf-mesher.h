/* Fills any surface that roughly encloses a volume with well-shaped tets. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/pf-surface.h"
#include "core/mesh/pf-tet-mesh.h"

/* The solid that a surface means, with the surface's faults repaired. It never changes once
 * built, so several threads may fill it at different sizes at once. */
typedef struct PfSolid PfSolid;

PfSolid *pf_solid_new (const PfSurface *surface, GCancellable *cancellable, GError **error);
void pf_solid_free (PfSolid *self);

/* What was repaired, as translated sentences. Never NULL. */
const char *const *pf_solid_get_repairs (const PfSolid *self);

/* By triangle of the surface: 1 where it lies on the solid's boundary and faces outward, -1 where
 * it lies there and faces inward, 0 where it is buried inside, stray or degenerate. */
const gint8 *pf_solid_get_facing (const PfSolid *self);

/* One face-connected mesh of about n_tets, in the surface's frame. It takes one thread, and the
 * same input gives the same mesh. A surface's own tets are not used: see pf_tet_mesh_new_given ().
 */
PfTetMesh *pf_solid_fill (const PfSolid *self, int n_tets, GCancellable *cancellable,
                          GError **error);

/* The tets of a template that is a volume mesh, less any vertex that none of them uses. Fails
 * where they cannot be fitted: a flat tet, or pieces that share no face. */
PfTetMesh *pf_tet_mesh_new_given (const PfSurface *surface, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSolid, pf_solid_free)
