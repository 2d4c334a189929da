/* The cells of a finite-element mesh, on their way into a builder. Tets are kept where they are the
 * only solids. With hexahedra, wedges or pyramids, only the boundary of the solids is. */
#pragma once

#include "core/mesh/pf-surface-builder.h"

typedef enum {
  PF_CELL_UNKNOWN,
  PF_CELL_IGNORED, /* points and lines */
  PF_CELL_POLYGON,
  PF_CELL_STRIP,
  PF_CELL_TRIANGLE,
  PF_CELL_QUAD,
  PF_CELL_PIXEL, /* a quad whose corners go row by row */
  PF_CELL_TET,
  PF_CELL_PYRAMID,
  PF_CELL_WEDGE,
  PF_CELL_HEXAHEDRON,
  PF_CELL_VOXEL, /* a hexahedron whose corners go row by row */
} PfCellShape;

typedef struct PfCells PfCells;

PfCells *pf_cells_new (PfSurfaceBuilder *builder);
void pf_cells_free (PfCells *self);

/* A curved cell lists its corners first, and its other vertices are passed over. */
gboolean pf_cells_add (PfCells *self, PfCellShape shape, const int *vertices, int n,
                       GError **error);

/* Hands the solids to the builder. */
void pf_cells_finish (PfCells *self);

/* The shape of one of VTK's cell types. */
PfCellShape pf_cell_shape_from_vtk (int type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfCells, pf_cells_free)
