/* What describes a surface whatever format it came in. */
#pragma once

#include "core/mesh/pf-surface.h"

typedef struct {
  int n_vertices; /* places in use: vertices within a millionth of the diagonal are one */
  int n_triangles;
  int n_tets;
  gboolean closed; /* every edge between two such places has exactly two triangles */
  gboolean textured;
  double bounds[6]; /* the lowest x, y and z, and then the highest */
  double area;
} PfSurfaceMeasures;

PfSurfaceMeasures pf_surface_measure (const PfSurface *self);
