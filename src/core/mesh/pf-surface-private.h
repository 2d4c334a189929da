/* What pf-surface.c shares with the builder. */
#pragma once

#include "core/mesh/pf-surface.h"

/* A counted surface of zeros. Its maker fills in all but the triangles. */
PfSurface *pf_surface_alloc (void);

/* Fills in the triangles from the faces. */
void pf_surface_triangulate (PfSurface *self);
