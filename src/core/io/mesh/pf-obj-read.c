/* Reads Wavefront OBJ, and keeps the order of its vertices and its polygons. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/mesh/pf-mtl-read.h"
#include "core/io/pf-file.h"
#include "core/io/pf-space.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_LIBRARIES 100 /* looked for, as each is a search of the folder */

typedef struct {
  const char *path;
  PfSurfaceBuilder *builder;
  PfMtl *mtl;
  int n_libraries;
  GPtrArray *material_names; /* in order of first use */
  GHashTable *materials;     /* from such a name to its index */
  GArray *vertices, *uvs;    /* of the face being read */
} Reader;

/* Joins lines that end in a backslash, in a copy. NULL where there are none. */
static char *
join_lines (PfCursor file)
{
  gsize size = pf_cursor_get_size (&file);
  const char *start = file.at;
  char *copy = NULL;

  while (memchr (file.at, '\\', pf_cursor_get_size (&file)) != NULL) {
    const char *next = memchr (file.at, '\\', pf_cursor_get_size (&file));

    while (file.at <= next) {
      PfCursor line = pf_cursor_read_line (&file);

      while (line.end > line.at && (line.end[-1] == ' ' || line.end[-1] == '\t'))
        line.end--;
      /* A comment may end in the name of a Windows folder. */
      if (line.end == line.at || line.end[-1] != '\\' || *line.at == '#')
        continue;
      if (copy == NULL)
        copy = g_memdup2 (start, size);
      memset (copy + (line.end - 1 - start), ' ', file.at - (line.end - 1));
    }
  }
  return copy;
}

/* OBJ announces no counts, so a file that is large enough to pass a limit is counted first. */
static gboolean
check_counts (PfCursor file, GError **error)
{
  gint64 n_vertices = 0, n_triangles = 0;

  if (pf_cursor_get_size (&file) < 2 * (gsize) PF_MAX_TRIANGLES)
    return TRUE;
  while (pf_cursor_has_word (&file)) {
    PfCursor line = pf_cursor_read_line (&file);

    n_vertices += pf_cursor_take (&line, "v");
    if (!pf_cursor_take (&line, "f"))
      continue;
    for (int corner = 0; pf_cursor_has_word (&line) && *line.at != '#'; corner++) {
      pf_cursor_read_word (&line);
      n_triangles += corner >= 2;
    }
  }
  return pf_surface_check_counts (n_vertices, n_triangles, 0, error);
}

static gboolean
read_vertex (Reader *self, PfCursor line, GError **error)
{
  double position[3];

  pf_cursor_read_all (&line, PF_SCALAR_FLOAT64, position, 3);
  pf_surface_builder_add_vertex (self->builder, position);
  return pf_cursor_check (&line, error);
}

/* A UV that is no number, such as the "-nan(ind)" of Windows, is not worth losing the mesh for. */
static void
read_uv (Reader *self, PfCursor line)
{
  double uv[2];

  pf_cursor_read_all (&line, PF_SCALAR_FLOAT64, uv, 2);
  pf_surface_builder_add_uv (self->builder, uv);
}

/* Splits off what stands before the next slash. */
static PfCursor
read_field (PfCursor *corner)
{
  PfCursor field = *corner;
  const char *slash = memchr (corner->at, '/', pf_cursor_get_size (corner));

  field.end = slash != NULL ? slash : corner->end;
  corner->at = field.end + (slash != NULL);
  return field;
}

/* Indices count from 1, or back from the last one read. */
static int
read_index (PfCursor *field, int count)
{
  int index = pf_cursor_read_index (field, PF_SCALAR_INT32);

  if (index > 0)
    return index - 1;
  return index < 0 ? index + count : -1;
}

static gboolean
read_face (Reader *self, PfCursor line, GError **error)
{
  int n_vertices = pf_surface_builder_count_vertices (self->builder);
  int n_uvs = pf_surface_builder_count_uvs (self->builder);

  g_array_set_size (self->vertices, 0);
  g_array_set_size (self->uvs, 0);
  while (pf_cursor_has_word (&line) && *line.at != '#') {
    PfCursor corner = pf_cursor_read_word (&line);
    PfCursor vertex_field = read_field (&corner);
    PfCursor uv_field = read_field (&corner);
    int vertex = read_index (&vertex_field, n_vertices);
    /* Some programs write "1/1/1" with no UVs at all. */
    int uv = n_uvs > 0 && uv_field.at < uv_field.end ? read_index (&uv_field, n_uvs) : -1;

    if (!pf_cursor_check (&vertex_field, error) || !pf_cursor_check (&uv_field, error))
      return FALSE;
    g_array_append_val (self->vertices, vertex);
    g_array_append_val (self->uvs, uv);
  }
  pf_surface_builder_add_face (self->builder, (int *) self->vertices->data, (int *) self->uvs->data,
                               (int) self->vertices->len);
  return TRUE;
}

static void
read_group (Reader *self, const PfCursor *line)
{
  g_autofree char *name = pf_cursor_dup_text (line);

  pf_surface_builder_set_group (self->builder, *name != '\0' ? name : NULL);
}

static void
use_material (Reader *self, const char *name)
{
  gpointer index = GINT_TO_POINTER (-1);

  if (!g_hash_table_lookup_extended (self->materials, name, NULL, &index) &&
      self->material_names->len <= PF_MAX_PARTS) {
    char *copy = g_strdup (name);

    index = GUINT_TO_POINTER (self->material_names->len);
    g_ptr_array_add (self->material_names, copy);
    g_hash_table_insert (self->materials, copy, index);
  }
  pf_surface_builder_set_material (self->builder, GPOINTER_TO_INT (index));
}

static gboolean
add_library (Reader *self, const PfCursor *text)
{
  g_autofree char *name = g_strstrip (g_strdelimit (pf_cursor_dup_text (text), "\"", ' '));

  return self->n_libraries++ < MAX_LIBRARIES && pf_mtl_add_library (self->mtl, self->path, name);
}

/* The line holds one name with spaces, or several names. A renamed pair of files has neither. */
static void
read_libraries (Reader *self, PfCursor line)
{
  gboolean found = add_library (self, &line);

  for (gboolean whole = found; !whole && pf_cursor_has_word (&line);) {
    PfCursor word = pf_cursor_read_word (&line);

    found |= add_library (self, &word);
  }
  if (!found) {
    g_autofree char *base = g_path_get_basename (self->path);
    g_autofree char *stem = pf_file_strip_suffix (base);
    g_autofree char *name = g_strconcat (stem, ".mtl", NULL);
    PfCursor text = pf_cursor_make (name, strlen (name));

    add_library (self, &text);
  }
  /* Scanners write a library of one material, and no "usemtl". */
  if (self->material_names->len == 0 && pf_mtl_get_only_name (self->mtl) != NULL)
    use_material (self, pf_mtl_get_only_name (self->mtl));
}

static gboolean
read_statement (Reader *self, PfCursor line, GError **error)
{
  if (*line.at == '#') {
    if (pf_space_is_ras (line.at, pf_cursor_get_size (&line)))
      pf_surface_builder_set_ras (self->builder);
    return TRUE;
  }

  PfCursor keyword = pf_cursor_read_word (&line);
  if (pf_cursor_is (&keyword, "v"))
    return read_vertex (self, line, error);
  if (pf_cursor_is (&keyword, "f"))
    return read_face (self, line, error);

  if (pf_cursor_is (&keyword, "vt")) {
    read_uv (self, line);
  } else if (pf_cursor_is (&keyword, "g") || pf_cursor_is (&keyword, "o")) {
    read_group (self, &line);
  } else if (pf_cursor_is (&keyword, "mtllib")) {
    read_libraries (self, line);
  } else if (pf_cursor_is (&keyword, "usemtl")) {
    g_autofree char *name = pf_cursor_dup_text (&line);

    use_material (self, name);
  }
  return TRUE;
}

static gboolean
read_statements (Reader *self, PfCursor file, GError **error)
{
  while (pf_cursor_has_word (&file))
    if (!read_statement (self, pf_cursor_read_line (&file), error))
      return FALSE;
  if (self->vertices->len == 1 || self->vertices->len == 2)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The last face is incomplete: the file is cut short."));

  for (guint i = 0; i < self->material_names->len; i++) {
    PfSurfaceMaterial material = pf_mtl_make_material (self->mtl, self->material_names->pdata[i]);

    pf_surface_builder_add_material (self->builder, &material);
    pf_surface_material_clear (&material);
  }
  return TRUE;
}

gboolean
pf_obj_read (PfCursor file, const char *path, PfSurfaceBuilder *builder, GError **error)
{
  g_autofree char *joined = join_lines (file);
  g_autoptr (PfMtl) mtl = pf_mtl_new ();
  g_autoptr (GPtrArray) material_names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) materials = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GArray) vertices = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) uvs = g_array_new (FALSE, FALSE, sizeof (int));
  Reader self = { path, builder, mtl, 0, material_names, materials, vertices, uvs };

  if (joined != NULL)
    file = pf_cursor_make (joined, pf_cursor_get_size (&file));
  return check_counts (file, error) && read_statements (&self, file, error);
}
