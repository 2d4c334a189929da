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
} PfSkinPart;

typedef struct {
  int n_vertices;
  int *sources; /* by vertex: the surface's */
  GLuint uvs;   /* two floats by vertex */
  GLuint triangles;
  int n_parts;
  PfSkinPart *parts;
  GLuint edges; /* of the polygons, as pairs of indices */
  int n_edge_indices;
} PfSkin;

/* It borrows the surface's materials. */
PfSkin *pf_skin_new (const PfSurface *surface);
void pf_skin_free (PfSkin *self);
