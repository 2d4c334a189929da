/* Which triangles of a surface belong together. */
#pragma once

#include "core/mesh/pf-surface.h"

/* By triangle: the number of its body, counting from the largest. */
int *pf_surface_find_bodies (const PfSurface *self, int *n_bodies);
