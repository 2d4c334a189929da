/* The elements of a mesh, which VTK calls cells, on their way into a builder. Tets are kept where
 * they are the only solids. With hexahedra, wedges or pyramids, only the boundary of the solids is.
 */
#pragma once

#include "core/mesh/pf-surface-builder.h"

typedef enum {
  PF_ELEMENT_UNKNOWN,
  PF_ELEMENT_IGNORED, /* points and lines */
  PF_ELEMENT_POLYGON,
  PF_ELEMENT_STRIP,
  PF_ELEMENT_TRIANGLE,
  PF_ELEMENT_QUAD,
  PF_ELEMENT_PIXEL, /* a quad whose corners go row by row */
  PF_ELEMENT_TET,
  PF_ELEMENT_PYRAMID,
  PF_ELEMENT_WEDGE,
  PF_ELEMENT_HEXAHEDRON,
  PF_ELEMENT_VOXEL, /* a hexahedron whose corners go row by row */
} PfElementShape;

typedef struct PfElements PfElements;

PfElements *pf_elements_new (PfSurfaceBuilder *builder);
void pf_elements_free (PfElements *self);

/* A curved cell lists its corners first, and its other vertices are passed over. */
gboolean pf_elements_add (PfElements *self, PfElementShape shape, const int *vertices, int n,
                          GError **error);

/* Hands the solids to the builder. */
void pf_elements_finish (PfElements *self);

/* The shape of one of VTK's cell types. */
PfElementShape pf_element_shape_from_vtk (int type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfElements, pf_elements_free)
