/* Reads the geometry of a Vega FEM mesh (.veg), which may include TetGen's files for its lists. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/mesh/pf-node-lists.h"
#include "core/io/pf-file.h"
#include "core/io/pf-space.h"
#include "core/pf-error.h"

typedef struct {
  const char *path;
  PfSurfaceBuilder *builder;
  int first_node;
} Reader;

static gboolean
read_list (Reader *self, PfCursor *file, gboolean of_nodes, GError **error)
{
  if (of_nodes)
    return pf_node_list_read_nodes (file, self->builder, &self->first_node, error);
  return pf_node_list_read_elements (file, self->builder, self->first_node, error);
}

/* Reads the list after a keyword, from this file or from the one that it includes there. */
static gboolean
read_section (Reader *self, PfCursor file, const char *keyword, gboolean of_nodes, GError **error)
{
  PfCursor line;

  do {
    if (!pf_cursor_read_data_line (&file, &line))
      return pf_fail (error, PF_ERROR_FORMAT, _ ("The section %s is missing."), keyword);
  } while (!pf_cursor_take (&line, keyword));

  /* The line before the elements names their type, which their size tells as well. */
  PfCursor ahead = file;
  pf_cursor_read_data_line (&ahead, &line);
  if (line.at < line.end && g_ascii_isalpha (*line.at)) {
    file = ahead;
    pf_cursor_read_data_line (&ahead, &line);
  }
  if (!pf_cursor_take (&line, "*INCLUDE"))
    return read_list (self, &file, of_nodes, error);

  g_autofree char *name = pf_cursor_dup_text (&line);
  g_autoptr (GBytes) included = pf_node_list_load (self->path, name, error);
  if (included == NULL)
    return FALSE;
  file = pf_cursor_make_for_bytes (included);
  return read_list (self, &file, of_nodes, error) || pf_file_prefix_error (error, name);
}

gboolean
pf_vega_read (PfCursor file, const char *path, PfSurfaceBuilder *builder, GError **error)
{
  Reader self = { path, builder, 1 };

  if (pf_space_is_ras (file.at, pf_cursor_get_size (&file)))
    pf_surface_builder_set_ras (builder);
  return read_section (&self, file, "*VERTICES", TRUE, error) &&
         read_section (&self, file, "*ELEMENTS", FALSE, error);
}
