/* Reads polygons and unstructured grids from legacy VTK files of versions 1 to 5.1. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/mesh/pf-vtk-cells.h"
#include "core/io/pf-space.h"
#include "core/pf-error.h"

typedef struct {
  PfSurfaceBuilder *builder;
  PfElements *cells;
  PfCursor file; /* as text */
  PfEncoding encoding;
  PfVtkCells untyped; /* the CELLS that wait for their CELL_TYPES */
} Reader;

static gint64
read_count (Reader *self)
{
  return pf_cursor_read_integer (&self->file, PF_SCALAR_INT64);
}

static PfScalar
read_type (Reader *self)
{
  PfCursor word = pf_cursor_read_word (&self->file);
  PfScalar type = pf_scalar_parse (&word);

  if (type == PF_SCALAR_UNKNOWN && !self->file.failed) {
    self->file.at = word.at;
    self->file.failed = TRUE;
  }
  return type;
}

/* The numbers that follow a keyword's line. */
static PfVtkArray
begin_array (Reader *self, PfScalar type)
{
  if (self->encoding != PF_ENCODING_TEXT)
    pf_cursor_read_line (&self->file);

  PfVtkArray array = { self->file, type };
  array.cursor.encoding = self->encoding;
  return array;
}

/* The same for n numbers, which the file then passes. */
static gboolean
take_array (Reader *self, PfScalar type, gint64 n, PfVtkArray *array, GError **error)
{
  if (!pf_cursor_check (&self->file, error))
    return FALSE;
  *array = begin_array (self, type);

  PfCursor after = array->cursor;
  pf_cursor_skip (&after, type, n);
  self->file.at = array->cursor.end = after.at;
  return pf_cursor_check (&after, error);
}

static gboolean
read_points (Reader *self, GError **error)
{
  gint64 n = read_count (self);
  PfVtkArray array = begin_array (self, read_type (self));

  if (!pf_cursor_check (&self->file, error) ||
      !pf_vtk_read_points (&array, n, self->builder, error))
    return FALSE;
  self->file.at = array.cursor.at;
  return TRUE;
}

/* Until version 5, each cell has its count first. Since then, offsets stand apart. */
static gboolean
take_cells (Reader *self, PfVtkCells *cells, GError **error)
{
  gint64 n = read_count (self);
  gint64 n_values = read_count (self);

  *cells = (PfVtkCells){ .n_cells = n };
  if (!pf_surface_check_counts (0, n > 0 ? n - 1 : n, 0, error))
    return FALSE;
  if (!pf_cursor_take (&self->file, "OFFSETS"))
    return take_array (self, PF_SCALAR_INT32, n_values, &cells->vertices, error);

  if (!take_array (self, read_type (self), n, &cells->ends, error))
    return FALSE;
  if (!pf_cursor_find (&self->file, "CONNECTIVITY"))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The cells lack their vertices: the file is cut short."));
  pf_cursor_read_word (&self->file);
  pf_cursor_skip (&cells->ends.cursor, cells->ends.type, MIN (n, 1));
  cells->n_cells = MAX (n - 1, 0);
  return take_array (self, read_type (self), n_values, &cells->vertices, error);
}

static gboolean
read_cells (Reader *self, PfElementShape shape, GError **error)
{
  PfVtkCells cells;

  if (!take_cells (self, &cells, error))
    return FALSE;
  cells.shape = shape;
  return pf_vtk_read_cells (cells, self->cells, error);
}

static gboolean
read_cell_types (Reader *self, GError **error)
{
  PfVtkCells cells = self->untyped;

  self->untyped.n_cells = 0;
  return take_array (self, PF_SCALAR_INT32, read_count (self), &cells.types, error) &&
         pf_vtk_read_cells (cells, self->cells, error);
}

/* Of all the data on points and cells, only UVs matter. */
static void
read_uvs (Reader *self)
{
  if (!pf_cursor_find (&self->file, "\nTEXTURE_COORDINATES "))
    return;
  pf_cursor_read_word (&self->file);
  pf_cursor_read_word (&self->file);

  int width = pf_cursor_read_index (&self->file, PF_SCALAR_INT32);
  pf_vtk_read_uvs (begin_array (self, read_type (self)),
                   pf_surface_builder_count_vertices (self->builder), width, self->builder);
  pf_surface_builder_pair_uvs (self->builder);
}

/* 3D Slicer also states the space in a field of one string. */
static void
read_space_field (Reader *self)
{
  pf_cursor_read_line (&self->file);

  PfCursor value = pf_cursor_read_line (&self->file);
  if (pf_cursor_find (&value, "RAS"))
    pf_surface_builder_set_ras (self->builder);
}

/* Lines of any other kind belong to fields and metadata. */
static gboolean
read_section (Reader *self, const PfCursor *keyword, GError **error)
{
  if (pf_cursor_is (keyword, "POINTS") && pf_surface_builder_count_vertices (self->builder) == 0)
    return read_points (self, error);
  if (pf_cursor_is (keyword, "VERTICES") || pf_cursor_is (keyword, "LINES"))
    return read_cells (self, PF_ELEMENT_IGNORED, error);
  if (pf_cursor_is (keyword, "POLYGONS"))
    return read_cells (self, PF_ELEMENT_POLYGON, error);
  if (pf_cursor_is (keyword, "TRIANGLE_STRIPS"))
    return read_cells (self, PF_ELEMENT_STRIP, error);
  if (pf_cursor_is (keyword, "CELLS"))
    return take_cells (self, &self->untyped, error);
  if (pf_cursor_is (keyword, "CELL_TYPES"))
    return read_cell_types (self, error);
  if (pf_cursor_is (keyword, "SPACE"))
    read_space_field (self);
  else
    pf_cursor_read_line (&self->file);
  return TRUE;
}

static gboolean
read_header (Reader *self, GError **error)
{
  PfCursor first = pf_cursor_read_line (&self->file);
  PfCursor title = pf_cursor_read_line (&self->file);

  if (!pf_cursor_take (&first, "#") || !pf_cursor_take (&first, "vtk"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("This is not a legacy VTK file."));
  if (pf_space_is_ras (title.at, pf_cursor_get_size (&title)))
    pf_surface_builder_set_ras (self->builder);

  if (pf_cursor_take (&self->file, "BINARY"))
    self->encoding = PF_ENCODING_BIG_ENDIAN;
  pf_cursor_take (&self->file, "ASCII");
  if (!pf_cursor_take (&self->file, "DATASET"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The header is damaged or cut short."));
  if (!pf_cursor_take (&self->file, "POLYDATA") &&
      !pf_cursor_take (&self->file, "UNSTRUCTURED_GRID"))
    return pf_fail (error, PF_ERROR_INPUT,
                    _ ("This VTK file holds neither polygons nor an unstructured grid."));
  return TRUE;
}

gboolean
pf_vtk_read (PfCursor file, const char *path, PfSurfaceBuilder *builder, GError **error)
{
  g_autoptr (PfElements) cells = pf_elements_new (builder);
  Reader self = { .builder = builder, .cells = cells, .file = file };

  if (pf_cursor_has_word (&self.file) && *self.file.at == '<')
    return pf_vtk_xml_read (file, path, builder, error);
  if (!read_header (&self, error))
    return FALSE;

  while (pf_cursor_has_word (&self.file)) {
    PfCursor keyword = pf_cursor_read_word (&self.file);

    if (pf_cursor_is (&keyword, "POINT_DATA") || pf_cursor_is (&keyword, "CELL_DATA"))
      break;
    if (!read_section (&self, &keyword, error))
      return FALSE;
  }
  if (self.untyped.n_cells > 0)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The cells lack their types: the file is cut short."));
  pf_elements_finish (cells);
  read_uvs (&self);
  return TRUE;
}
