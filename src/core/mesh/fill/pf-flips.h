/* Gets rid of a bad tet by joining the nodes around it in another way. */
#pragma once

#include "core/mesh/fill/pf-cells.h"

/* These change the mesh only where the worst of the tets concerned gets better, and return whether
 * they did. The boundary may move by @leeway. */
gboolean pf_cells_flip (PfCells *self, int cell, double leeway);
gboolean pf_cells_collapse (PfCells *self, int cell, double leeway);
