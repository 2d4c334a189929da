/* Reads VTK's points and cells, wherever their numbers came from. */
#include "core/io/mesh/pf-vtk-cells.h"

#include "core/pf-limits.h"

gboolean
pf_vtk_read_points (PfVtkArray *array, gint64 n, PfSurfaceBuilder *builder, GError **error)
{
  if (!pf_surface_check_counts (n < 0 ? n : n + pf_surface_builder_count_vertices (builder), 0, 0,
                                error))
    return FALSE;

  pf_cursor_expect (&array->cursor, array->type, 3 * n);
  for (gint64 i = 0; i < n && !array->cursor.failed; i++) {
    double position[3];

    pf_cursor_read_all (&array->cursor, array->type, position, 3);
    pf_surface_builder_add_vertex (builder, position);
  }
  return pf_cursor_check (&array->cursor, error);
}

void
pf_vtk_read_uvs (PfVtkArray array, gint64 n, int width, PfSurfaceBuilder *builder)
{
  for (gint64 i = 0; i < n && width >= 2; i++) {
    double uv[2];

    pf_cursor_read_all (&array.cursor, array.type, uv, 2);
    pf_cursor_skip (&array.cursor, array.type, width - 2);
    if (array.cursor.failed)
      return;
    pf_surface_builder_add_uv (builder, uv);
  }
}

static gint64
read_integer (PfVtkArray *array)
{
  return pf_cursor_read_integer (&array->cursor, array->type);
}

gboolean
pf_vtk_read_cells (PfVtkCells source, PfElements *cells, GError **error)
{
  g_autoptr (GArray) vertices = g_array_new (FALSE, FALSE, sizeof (int));
  gint64 end = 0;

  for (gint64 i = 0; i < source.n_cells; i++) {
    PfElementShape shape = source.shape;
    gint64 n = source.ends.type == PF_SCALAR_UNKNOWN ? read_integer (&source.vertices)
                                                     : read_integer (&source.ends) - end;

    if (source.types.type != PF_SCALAR_UNKNOWN)
      shape =
        pf_element_shape_from_vtk (pf_cursor_read_index (&source.types.cursor, source.types.type));
    if (!pf_cursor_check (&source.ends.cursor, error) ||
        !pf_cursor_check (&source.types.cursor, error) || !pf_surface_check_counts (n, 0, 0, error))
      return FALSE;

    end += n;
    pf_cursor_read_indices (&source.vertices.cursor, source.vertices.type, (int) n, vertices);
    for (guint k = 0; k < vertices->len; k++) {
      int *vertex = &g_array_index (vertices, int, k);

      *vertex = *vertex >= 0 && *vertex <= PF_MAX_VERTICES ? *vertex + source.first_vertex : -1;
    }
    if (!pf_cursor_check (&source.vertices.cursor, error) ||
        !pf_elements_add (cells, shape, (int *) vertices->data, (int) n, error))
      return FALSE;
  }
  return TRUE;
}
