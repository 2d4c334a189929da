/* Moves single nodes, to make their tets rounder and to centre the boundary on the skin. */
#pragma once

#include "core/mesh/fill/pf-cells.h"
#include "core/mesh/solid/pf-skin.h"

/* What holds a boundary node: the cost of a move d from @origin is d' A d - 2 b' d. */
typedef struct {
  double origin[3], a[9], b[3];
} PfTether;

/* Ties a boundary node so that the triangles around it lie on the skin on average, rather than the
 * node itself. @size is the mesh's edge length. */
PfTether pf_tether_new (const PfCells *cells, int node, const PfSkin *skin, double size);

/* One Newton step on the sum of the squared badness of the node's tets, plus the cost of @tether,
 * which is NULL for an inner node. */
void pf_cells_smooth (PfCells *self, int node, const PfTether *tether);
