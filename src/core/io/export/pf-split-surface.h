/* A surface for formats in which a vertex has one UV and one colour. The template's vertices keep
 * their indices, copies for the other sides of seams follow them, and all faces wind outward. */
#pragma once

#include "core/mesh/pf-normals.h"

typedef struct {
  int vertex; /* of the template */
  int uv;     /* or -1 */
  int material;
} PfSplitVertex;

typedef struct {
  const PfSurface *surface;
  PfNormals *normals;
  int n_vertices;
  PfSplitVertex *vertices;
  int *corner_vertices; /* by corner of the surface */
  gboolean has_uvs;
} PfSplitSurface;

/* Borrows @surface. Its normals are those at @positions. */
PfSplitSurface *pf_split_surface_new (const PfSurface *surface, const double *positions);
void pf_split_surface_free (PfSplitSurface *self);

/* The split vertex at corner k of a face, or of a triangle. */
int pf_split_surface_get_face_vertex (const PfSplitSurface *self, int face, int k);
int pf_split_surface_get_triangle_vertex (const PfSplitSurface *self, int triangle, int k);

/* Zeros for a vertex that has none. */
const double *pf_split_surface_get_uv (const PfSplitSurface *self, int vertex);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSplitSurface, pf_split_surface_free)
