/* A kidney as a surface of quads: a cube blown up to its shape, with one tile of UVs a side. */
#pragma once

#include "core/example/pf-kidney.h"
#include "core/mesh/pf-surface.h"

/* Each side of the cube has n x n quads. */
PfSurface *pf_kidney_surface_new (const PfKidney *kidney, int n, gboolean textured);
