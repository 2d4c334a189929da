/* Outward normals for a surface as its file had it: split at seams, and perhaps with some faces, or
 * all, wound the wrong way. */
#pragma once

#include "core/mesh/pf-surface.h"

typedef struct {
  double *normals;  /* n_vertices x 3, of length 1, and the same for vertices at one place */
  gboolean *inward; /* by face: its winding faces into the body */
} PfNormals;

/* For the surface at @positions (n_vertices x 3). */
PfNormals *pf_normals_new (const PfSurface *surface, const double *positions);
void pf_normals_free (PfNormals *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfNormals, pf_normals_free)
