/* What legacy and XML VTK files share: points and cells as runs of numbers. */
#pragma once

#include "core/io/mesh/pf-elements.h"
#include "core/io/pf-cursor.h"

/* Numbers of one type. */
typedef struct {
  PfCursor cursor;
  PfScalar type;
} PfVtkArray;

typedef struct {
  gint64 n_cells;
  PfVtkArray vertices;
  PfVtkArray
    ends; /* by cell: where its vertices end; of unknown type where each has its count first */
  PfVtkArray types;     /* by cell; of unknown type where all have the same shape */
  PfElementShape shape; /* that shape */
  int first_vertex;     /* what the index 0 means in the builder */
} PfVtkCells;

gboolean pf_vtk_read_points (PfVtkArray *array, gint64 n, PfSurfaceBuilder *builder,
                             GError **error);

/* A UV for each of n points, from tuples of @width. What is damaged is left out. */
void pf_vtk_read_uvs (PfVtkArray array, gint64 n, int width, PfSurfaceBuilder *builder);

gboolean pf_vtk_read_cells (PfVtkCells source, PfElements *cells, GError **error);
