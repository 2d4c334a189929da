/* What OpenGL needs of a template that stays the same as it moves: its vertices split along the
 * seams of its UVs, its triangles sorted by material, and its images. */
#pragma once

#include "core/mesh/pf-surface.h"
#include "render/pf-programs.h"

/* The triangles of one material. */
typedef struct {
  const PfSurfaceMaterial *material; /* or NULL */
  GLuint image;                      /* or 0 */
  int first, count;                  /* indices */
} PfGlSkinPart;

typedef struct {
  int n_vertices;
  int *sources; /* by vertex: the surface's */
  GLuint uvs;   /* two floats by vertex */
  GLuint triangles;
  int n_parts;
  PfGlSkinPart *parts;
  GLuint edges; /* of the polygons, as pairs of indices */
  int n_edge_indices;
} PfGlSkin;

/* It borrows the surface's materials. */
PfGlSkin *pf_gl_skin_new (const PfSurface *surface);
void pf_gl_skin_free (PfGlSkin *self);
