/* The table of mesh formats. To add one, write its reader under mesh/ and give it a row. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/pf-file.h"
#include "core/io/pf-read-private.h"
#include "core/io/pf-read.h"
#include "core/io/pf-text.h"
#include "core/pf-error.h"

typedef struct {
  const char *suffix;
  const char *signature; /* how such a file always begins, or NULL */
  PfMeshReader *read;
} MeshFormat;

static const MeshFormat formats[] = {
  { "obj", NULL, pf_obj_read },
};

const char *
pf_mesh_format_get_suffix (guint index)
{
  return index < G_N_ELEMENTS (formats) ? formats[index].suffix : NULL;
}

static const MeshFormat *
find_by_signature (PfCursor start)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    const char *signature = formats[i].signature;

    if (signature != NULL && pf_cursor_get_size (&start) >= strlen (signature) &&
        memcmp (start.at, signature, strlen (signature)) == 0)
      return &formats[i];
  }
  return NULL;
}

static const MeshFormat *
find_by_suffix (const char *path)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (pf_file_has_suffix (path, formats[i].suffix))
      return &formats[i];
  return NULL;
}

gboolean
pf_mesh_format_recognize (PfCursor start)
{
  return find_by_signature (start) != NULL;
}

PfSurface *
pf_parse_surface (GBytes *content, const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = pf_text_remove_mark (content);
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  PfCursor file = pf_cursor_make (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  const MeshFormat *format = find_by_signature (file);

  if (format == NULL)
    format = find_by_suffix (path);
  if (format == NULL) {
    pf_fail (error, PF_ERROR_FORMAT,
             _("This is not a mesh in a known format. OBJ, PLY, STL, glTF, VTK, Gmsh, TetGen and "
               "Vega can be read."));
    return NULL;
  }
  if (!format->read (file, path, builder, error))
    return NULL;
  return pf_surface_builder_finish (builder, error);
}

PfSurface *
pf_read_surface (const char *path, GError **error)
{
  g_autoptr (GBytes) content = pf_file_read (path, error);

  if (content == NULL)
    return NULL;

  PfSurface *surface = pf_parse_surface (content, path, error);
  if (surface == NULL)
    pf_file_prefix_error (error, path);
  return surface;
}
