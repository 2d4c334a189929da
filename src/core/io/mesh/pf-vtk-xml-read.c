/* Reads VTK's XML polygons (.vtp) and unstructured grids (.vtu), in any number of pieces. Appended
 * data need not be XML, so the parser stops before them. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/mesh/pf-vtk-binary.h"
#include "core/io/mesh/pf-vtk-cells.h"
#include "core/io/pf-space.h"
#include "core/io/pf-xml.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

/* A DataArray element. */
typedef struct {
  PfScalar type;
  int width;
  gboolean is_text;
  gint64 offset; /* in the appended data, or -1 */
  GString *content;
  int lines_above; /* the content, in the file */
  GBytes *unpacked;
} Array;

typedef struct {
  PfSurfaceBuilder *builder;
  PfElements *cells;
  PfVtkBinary binary;
  PfCursor appended;
  gboolean appended_is_base64;

  /* Of the piece being read. */
  gint64 n_points, n_polygons, n_strips, n_cells;
  char *uv_name;
  GHashTable *arrays; /* those that matter, by their parent and name, as "Polys/offsets" */
  Array *open;        /* the one whose content is arriving, or NULL */
} Reader;

static void
free_array (gpointer data)
{
  Array *array = data;

  g_string_free (array->content, TRUE);
  g_clear_pointer (&array->unpacked, g_bytes_unref);
  g_free (array);
}

static gint64
get_integer (const char **names, const char **values, const char *name)
{
  gint64 value = g_ascii_strtoll (pf_xml_get_attribute (names, values, name, "0"), NULL, 10);

  return CLAMP (value, 0, G_MAXINT);
}

static void
begin_file (Reader *self, const char **names, const char **values, GError **error)
{
  const char *type = pf_xml_get_attribute (names, values, "type", "");
  const char *order = pf_xml_get_attribute (names, values, "byte_order", "");
  const char *header = pf_xml_get_attribute (names, values, "header_type", "");
  const char *compressor = pf_xml_get_attribute (names, values, "compressor", "");

  if (!g_str_equal (type, "PolyData") && !g_str_equal (type, "UnstructuredGrid"))
    pf_fail (error, PF_ERROR_INPUT,
             _ ("This VTK file holds neither polygons nor an unstructured grid."));
  self->binary.byte_order =
    g_str_equal (order, "BigEndian") ? PF_ENCODING_BIG_ENDIAN : PF_ENCODING_LITTLE_ENDIAN;
  self->binary.header_type = g_str_equal (header, "UInt64") ? PF_SCALAR_UINT64 : PF_SCALAR_UINT32;
  g_free (self->binary.compressor);
  self->binary.compressor = *compressor != '\0' ? g_strdup (compressor) : NULL;
}

/* NULL for an array that does not matter. */
static char *
make_key (const Reader *self, const char *parent, const char *name)
{
  static const char *const cell_lists[] = { "Polys", "Strips", "Cells", NULL };
  static const char *const cell_arrays[] = { "connectivity", "offsets", "types", NULL };

  if (g_str_equal (parent, "Points"))
    return g_strdup ("Points");
  if (g_str_equal (parent, "PointData") && g_strcmp0 (name, self->uv_name) == 0)
    return g_strdup ("UVs");
  if (g_str_equal (parent, "FieldData") && g_str_equal (name, "SPACE"))
    return g_strdup ("SPACE");
  if (g_strv_contains (cell_lists, parent) && g_strv_contains (cell_arrays, name))
    return g_strconcat (parent, "/", name, NULL);
  return NULL;
}

static void
begin_array (Reader *self, const char *parent, const char **names, const char **values)
{
  char *key = make_key (self, parent, pf_xml_get_attribute (names, values, "Name", ""));
  const char *format = pf_xml_get_attribute (names, values, "format", "ascii");
  const char *type = pf_xml_get_attribute (names, values, "type", "");
  PfCursor type_name = pf_cursor_make (type, strlen (type));

  self->open = NULL;
  if (key == NULL)
    return;
  self->open = g_new0 (Array, 1);
  self->open->type = g_str_equal (type, "String") ? PF_SCALAR_UINT8 : pf_scalar_parse (&type_name);
  self->open->width = (int) get_integer (names, values, "NumberOfComponents");
  self->open->is_text = g_ascii_strcasecmp (format, "ascii") == 0;
  self->open->offset =
    g_str_equal (format, "appended") ? get_integer (names, values, "offset") : -1;
  self->open->content = g_string_new (NULL);
  g_hash_table_insert (self->arrays, key, self->open);
}

static gboolean
is_array (const char *element)
{
  return g_str_equal (element, "DataArray") || g_str_equal (element, "Array");
}

static void
start_element (GMarkupParseContext *context, const char *element, const char **names,
               const char **values, gpointer data, GError **error)
{
  const GSList *parent = g_markup_parse_context_get_element_stack (context)->next;
  Reader *self = data;

  if (parent == NULL) {
    begin_file (self, names, values, error);
  } else if (g_str_equal (element, "Piece")) {
    self->n_points = get_integer (names, values, "NumberOfPoints");
    self->n_polygons = get_integer (names, values, "NumberOfPolys");
    self->n_strips = get_integer (names, values, "NumberOfStrips");
    self->n_cells = get_integer (names, values, "NumberOfCells");
    pf_surface_check_counts (self->n_points, MAX (self->n_polygons, self->n_cells), 0, error);
  } else if (g_str_equal (element, "PointData")) {
    g_free (self->uv_name);
    self->uv_name = g_strdup (pf_xml_get_attribute (names, values, "TCoords", NULL));
  } else if (is_array (element)) {
    begin_array (self, parent->data, names, values);
  }
}

/* The parser stands at the end of the text that it hands over. */
static int
count_lines_above (GMarkupParseContext *context, const char *text, gsize size)
{
  int line;

  g_markup_parse_context_get_position (context, &line, NULL);
  for (gsize i = 0; i < size; i++)
    line -= text[i] == '\n';
  return MAX (line - 1, 0);
}

static void
take_text (GMarkupParseContext *context, const char *text, gsize size, gpointer data,
           G_GNUC_UNUSED GError **error)
{
  Reader *self = data;

  if (self->open == NULL || !is_array (g_markup_parse_context_get_element (context)))
    return;
  if (self->open->is_text && self->open->content->len == 0)
    self->open->lines_above = count_lines_above (context, text, size);
  g_string_append_len (self->open->content, text, (gssize) size);
}

static void
take_comment (G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize size,
              gpointer data, G_GNUC_UNUSED GError **error)
{
  if (pf_space_is_ras (text, size))
    pf_surface_builder_set_ras (((Reader *) data)->builder);
}

static gboolean
open_array (Reader *self, const char *key, PfVtkArray *numbers, GError **error)
{
  Array *array = g_hash_table_lookup (self->arrays, key);

  if (array == NULL || array->type == PF_SCALAR_UNKNOWN)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The array “%s” is missing, or of an unknown type."),
                    key);

  numbers->type = array->type;
  numbers->cursor = pf_cursor_make (array->content->str, array->content->len);
  numbers->cursor.lines_above = array->lines_above;
  if (array->is_text)
    return TRUE;
  if (array->offset >= 0) {
    numbers->cursor = self->appended;
    numbers->cursor.at += MIN ((gsize) array->offset, pf_cursor_get_size (&self->appended));
  }
  array->unpacked = pf_vtk_binary_unpack (&self->binary, numbers->cursor,
                                          array->offset < 0 || self->appended_is_base64, error);
  if (array->unpacked == NULL)
    return FALSE;
  numbers->cursor = pf_cursor_make_for_bytes (array->unpacked);
  numbers->cursor.encoding = self->binary.byte_order;
  return TRUE;
}

/* Cells of an unknown shape have their own types. */
static gboolean
read_cells (Reader *self, const char *list, PfVtkCells cells, GError **error)
{
  g_autofree char *vertices = g_strconcat (list, "/connectivity", NULL);
  g_autofree char *ends = g_strconcat (list, "/offsets", NULL);
  g_autofree char *types = g_strconcat (list, "/types", NULL);

  return cells.n_cells == 0 ||
         (open_array (self, vertices, &cells.vertices, error) &&
          open_array (self, ends, &cells.ends, error) &&
          (cells.shape != PF_ELEMENT_UNKNOWN || open_array (self, types, &cells.types, error)) &&
          pf_vtk_read_cells (cells, self->cells, error));
}

static gboolean
read_piece (Reader *self, GError **error)
{
  int first = pf_surface_builder_count_vertices (self->builder);
  const Array *uvs = g_hash_table_lookup (self->arrays, "UVs");
  PfVtkCells polygons = { self->n_polygons, .shape = PF_ELEMENT_POLYGON, .first_vertex = first };
  PfVtkCells strips = { self->n_strips, .shape = PF_ELEMENT_STRIP, .first_vertex = first };
  PfVtkCells cells = { self->n_cells, .shape = PF_ELEMENT_UNKNOWN, .first_vertex = first };
  PfVtkArray numbers;

  if (self->n_points == 0)
    return TRUE;
  if (!open_array (self, "Points", &numbers, error) ||
      !pf_vtk_read_points (&numbers, self->n_points, self->builder, error))
    return FALSE;
  if (open_array (self, "UVs", &numbers, NULL))
    pf_vtk_read_uvs (numbers, self->n_points, uvs->width, self->builder);
  return read_cells (self, "Polys", polygons, error) &&
         read_cells (self, "Strips", strips, error) && read_cells (self, "Cells", cells, error);
}

/* 3D Slicer states the space in a field of one string. */
static void
read_space_field (Reader *self)
{
  PfVtkArray numbers;
  double letters[3];

  if (!open_array (self, "SPACE", &numbers, NULL))
    return;
  pf_cursor_read_all (&numbers.cursor, numbers.type, letters, 3);
  if (letters[0] == 'R' && letters[1] == 'A' && letters[2] == 'S')
    pf_surface_builder_set_ras (self->builder);
}

static void
end_element (G_GNUC_UNUSED GMarkupParseContext *context, const char *element, gpointer data,
             GError **error)
{
  Reader *self = data;

  if (is_array (element)) {
    self->open = NULL;
  } else if (g_str_equal (element, "FieldData")) {
    read_space_field (self);
    g_hash_table_remove (self->arrays, "SPACE");
    self->open = NULL;
  } else if (g_str_equal (element, "Piece")) {
    read_piece (self, error);
    g_hash_table_remove_all (self->arrays);
    self->open = NULL;
  }
}

/* Cuts the appended data, which start after an underscore, off the XML. */
static gboolean
split_appended (Reader *self, PfCursor *xml)
{
  PfCursor tag = *xml;

  self->appended = pf_cursor_make (NULL, 0);
  if (!pf_cursor_find (&tag, "<AppendedData"))
    return FALSE;

  PfCursor data = tag;
  xml->end = tag.at;
  if (pf_cursor_find (&data, "_")) {
    tag.end = data.at++;
    self->appended = data;
    self->appended_is_base64 = pf_cursor_find (&tag, "base64");
  }
  return TRUE;
}

gboolean
pf_vtk_xml_read (PfCursor file, G_GNUC_UNUSED const char *path, PfSurfaceBuilder *builder,
                 GError **error)
{
  static const GMarkupParser parser = { start_element, end_element, take_text, take_comment, NULL };
  g_autoptr (PfElements) cells = pf_elements_new (builder);
  g_autoptr (GHashTable) arrays =
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_array);
  Reader self = {
    .builder = builder, .cells = cells, .binary.budget = PF_MAX_BYTES, .arrays = arrays
  };
  gboolean is_cut = split_appended (&self, &file);
  gboolean parsed =
    pf_xml_parse (&parser, &self, file.at, pf_cursor_get_size (&file), !is_cut, error);

  g_free (self.binary.compressor);
  g_free (self.uv_name);
  if (!parsed)
    return FALSE;
  pf_elements_finish (cells);
  pf_surface_builder_pair_uvs (builder);
  return TRUE;
}
