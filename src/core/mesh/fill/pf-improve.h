/* Makes a Delaunay mesh fit for simulation. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/pf-tet-mesh.h"
#include "core/mesh/solid/pf-skin.h"

/* A mesh like @mesh, whose edges are about @size long, with no slivers and with its boundary
 * centred on the skin. Returns NULL once cancelled. */
PfTetMesh *pf_improve_tets (const PfTetMesh *mesh, const PfSkin *skin, double size,
                            GCancellable *cancellable);
