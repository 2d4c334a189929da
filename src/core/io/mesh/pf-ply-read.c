/* Reads Stanford PLY in all three encodings, with UVs by vertex or by corner. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-elements.h"
#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/pf-file.h"
#include "core/io/pf-image.h"
#include "core/io/pf-space.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_TEXTURES 1000

typedef enum {
  ROLE_X,
  ROLE_Y,
  ROLE_Z,
  ROLE_U,
  ROLE_V,
  ROLE_TEXTURE,
  ROLE_VERTICES,
  ROLE_CORNER_UVS,
  ROLE_NONE,
} Role;

typedef struct {
  Role role;
  PfScalar type;
  PfScalar count_type; /* unknown, unless it is a list */
} Property;

typedef struct {
  PfCursor name;
  gint64 count;
  guint first, end; /* its properties */
  guint roles;      /* a bit for each that it has */
} Element;

typedef struct {
  const char *path;
  PfSurfaceBuilder *builder;
  PfCursor file;
  PfEncoding encoding;
  GArray *elements, *properties;
  int n_textures;
  gint64 image_budget;

  /* The row being read. */
  double scalars[ROLE_NONE + 1];
  GArray *vertices, *uvs;
} Reader;

static Role
parse_role (const PfCursor *name, gboolean is_list)
{
  static const char *const names[ROLE_NONE][5] = {
    [ROLE_X] = { "x" },
    [ROLE_Y] = { "y" },
    [ROLE_Z] = { "z" },
    [ROLE_U] = { "u", "s", "texture_u", "texture_s" },
    [ROLE_V] = { "v", "t", "texture_v", "texture_t" },
    [ROLE_TEXTURE] = { "texnumber" },
    [ROLE_VERTICES] = { "vertex_indices", "vertex_index" },
    [ROLE_CORNER_UVS] = { "texcoord" },
  };

  for (Role role = 0; role < ROLE_NONE; role++)
    for (int i = 0; names[role][i] != NULL; i++)
      if (pf_cursor_is (name, names[role][i]) && is_list == (role >= ROLE_VERTICES))
        return role;
  return ROLE_NONE;
}

static PfScalar
read_type (PfCursor *line)
{
  PfCursor word = pf_cursor_read_word (line);

  return pf_scalar_parse (&word);
}

static gboolean
read_property (Reader *self, PfCursor line)
{
  gboolean is_list = pf_cursor_take (&line, "list");
  Property property = { .count_type = is_list ? read_type (&line) : PF_SCALAR_UNKNOWN };

  property.type = read_type (&line);
  if (self->elements->len == 0 || property.type == PF_SCALAR_UNKNOWN ||
      (is_list && property.count_type == PF_SCALAR_UNKNOWN))
    return FALSE;

  PfCursor name = pf_cursor_read_word (&line);
  Element *element = &g_array_index (self->elements, Element, self->elements->len - 1);
  property.role = parse_role (&name, is_list);
  g_array_append_val (self->properties, property);
  element->end++;
  element->roles |= 1U << property.role;
  return TRUE;
}

static gboolean
read_element (Reader *self, PfCursor line)
{
  Element element = { .first = self->properties->len, .end = self->properties->len };

  element.name = pf_cursor_read_word (&line);
  element.count = pf_cursor_read_integer (&line, PF_SCALAR_INT64);
  g_array_append_val (self->elements, element);
  return !line.failed && element.count >= 0 && self->elements->len <= PF_MAX_PARTS;
}

static gboolean
read_encoding (Reader *self, PfCursor line)
{
  if (pf_cursor_take (&line, "binary_little_endian"))
    self->encoding = PF_ENCODING_LITTLE_ENDIAN;
  else if (pf_cursor_take (&line, "binary_big_endian"))
    self->encoding = PF_ENCODING_BIG_ENDIAN;
  else
    return pf_cursor_take (&line, "ascii");
  return TRUE;
}

static void
read_comment (Reader *self, PfCursor line)
{
  if (pf_space_is_ras (line.at, pf_cursor_get_size (&line)))
    pf_surface_builder_set_ras (self->builder);
  if (!pf_cursor_take (&line, "comment") || !pf_cursor_take (&line, "TextureFile") ||
      self->n_textures == MAX_TEXTURES)
    return;

  g_autofree char *name = pf_cursor_dup_text (&line);
  g_autofree char *base = g_path_get_basename (name);
  PfSurfaceMaterial material = { .name = pf_file_strip_suffix (base), .color = { 1, 1, 1, 1 } };

  pf_image_load (&material, self->path, name, &self->image_budget);
  pf_surface_builder_add_material (self->builder, &material);
  pf_surface_material_clear (&material);
  self->n_textures++;
}

static gboolean
read_header (Reader *self, GError **error)
{
  if (!pf_cursor_take (&self->file, "ply"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("This is not a PLY file."));

  while (pf_cursor_has_word (&self->file)) {
    PfCursor line = pf_cursor_read_line (&self->file);
    gboolean sound = TRUE;

    if (pf_cursor_take (&line, "end_header")) {
      self->file.encoding = self->encoding;
      return TRUE;
    }
    if (pf_cursor_take (&line, "format"))
      sound = read_encoding (self, line);
    else if (pf_cursor_take (&line, "element"))
      sound = read_element (self, line);
    else if (pf_cursor_take (&line, "property"))
      sound = read_property (self, line);
    else
      read_comment (self, line);
    if (!sound)
      return pf_fail (error, PF_ERROR_FORMAT, _ ("Line %d of the header is damaged."),
                      pf_cursor_get_line (&line));
  }
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The file is cut short in its header."));
}

static void
read_list (Reader *self, const Property *property)
{
  PfCursor *file = &self->file;
  gint64 n = pf_cursor_read_integer (file, property->count_type);

  if (property->role == ROLE_NONE || n > PF_MAX_VERTICES) {
    pf_cursor_skip (file, property->type, n);
  } else if (!pf_cursor_expect (file, property->type, n)) {
    return;
  } else if (property->role == ROLE_VERTICES) {
    pf_cursor_read_indices (file, property->type, (int) n, self->vertices);
  } else {
    for (gint64 i = 0; i < n / 2; i++) {
      double uv[2];

      pf_cursor_read_all (file, property->type, uv, 2);

      int index = pf_surface_builder_add_uv (self->builder, uv);
      g_array_append_val (self->uvs, index);
    }
    pf_cursor_skip (file, property->type, n % 2);
  }
}

static void
read_row (Reader *self, const Element *element)
{
  g_array_set_size (self->vertices, 0);
  g_array_set_size (self->uvs, 0);
  for (guint i = element->first; i < element->end; i++) {
    const Property *property = &g_array_index (self->properties, Property, i);

    if (property->count_type != PF_SCALAR_UNKNOWN)
      read_list (self, property);
    else if (property->role == ROLE_NONE)
      pf_cursor_skip (&self->file, property->type, 1);
    else
      self->scalars[property->role] = pf_cursor_read (&self->file, property->type);
  }
}

static gboolean
has_role (const Element *element, Role role)
{
  return (element->roles & 1U << role) != 0;
}

static void
add_face (Reader *self)
{
  double texture = self->scalars[ROLE_TEXTURE];

  pf_surface_builder_set_material (self->builder,
                                   texture >= 0 && texture < self->n_textures ? (int) texture : -1);
  pf_surface_builder_add_face (self->builder, (int *) self->vertices->data,
                               self->uvs->len == self->vertices->len ? (int *) self->uvs->data
                                                                     : NULL,
                               (int) self->vertices->len);
}

/* One row holds many strips, with -1 between them. */
static void
add_strips (Reader *self)
{
  g_autoptr (PfElements) cells = pf_elements_new (self->builder);
  const int *vertices = (const int *) self->vertices->data;
  int n = (int) self->vertices->len;

  for (int start = 0, end = 0; start < n; start = ++end) {
    while (end < n && vertices[end] != -1)
      end++;
    pf_elements_add (cells, PF_ELEMENT_STRIP, vertices + start, end - start, NULL);
  }
}

static gboolean
read_rows (Reader *self, const Element *element, GError **error)
{
  gboolean is_vertex = pf_cursor_is (&element->name, "vertex");
  gboolean is_face = pf_cursor_is (&element->name, "face");
  gboolean is_strip = pf_cursor_is (&element->name, "tristrips");

  if (is_vertex &&
      !(has_role (element, ROLE_X) && has_role (element, ROLE_Y) && has_role (element, ROLE_Z)))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The vertices lack x, y or z."));

  for (gint64 i = 0; i < element->count && element->roles != 0 && !self->file.failed; i++) {
    read_row (self, element);
    if (is_vertex)
      pf_surface_builder_add_vertex (self->builder, self->scalars + ROLE_X);
    if (is_vertex && has_role (element, ROLE_U) && has_role (element, ROLE_V))
      pf_surface_builder_add_uv (self->builder, self->scalars + ROLE_U);
    if (is_face)
      add_face (self);
    if (is_strip)
      add_strips (self);
  }
  return pf_cursor_check (&self->file, error);
}

gboolean
pf_ply_read (PfCursor file, const char *path, PfSurfaceBuilder *builder, GError **error)
{
  g_autoptr (GArray) elements = g_array_new (FALSE, FALSE, sizeof (Element));
  g_autoptr (GArray) properties = g_array_new (FALSE, FALSE, sizeof (Property));
  g_autoptr (GArray) vertices = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) uvs = g_array_new (FALSE, FALSE, sizeof (int));
  Reader self = { .path = path,
                  .builder = builder,
                  .file = file,
                  .elements = elements,
                  .properties = properties,
                  .image_budget = PF_MAX_BYTES,
                  .vertices = vertices,
                  .uvs = uvs };
  gboolean has_corner_uvs = FALSE;

  if (!read_header (&self, error))
    return FALSE;
  for (guint i = 0; i < elements->len; i++) {
    const Element *element = &g_array_index (elements, Element, i);

    if (!pf_surface_check_counts (pf_cursor_is (&element->name, "vertex") ? element->count : 0,
                                  pf_cursor_is (&element->name, "face") ? element->count : 0, 0,
                                  error))
      return FALSE;
    has_corner_uvs |= has_role (element, ROLE_CORNER_UVS);
  }
  for (guint i = 0; i < elements->len; i++)
    if (!read_rows (&self, &g_array_index (elements, Element, i), error))
      return FALSE;
  if (!has_corner_uvs)
    pf_surface_builder_pair_uvs (builder);
  return TRUE;
}
