/* Reads TetGen's pair of .node and .ele, whichever of the two was opened. */
#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/mesh/pf-node-lists.h"
#include "core/io/pf-file.h"
#include "core/io/pf-space.h"

gboolean
pf_tetgen_read (PfCursor file, const char *path, PfSurfaceBuilder *builder, GError **error)
{
  gboolean opened_nodes = pf_file_has_suffix (path, "node");
  g_autofree char *base = g_path_get_basename (path);
  g_autofree char *stem = pf_file_strip_suffix (base);
  g_autofree char *name = g_strconcat (stem, opened_nodes ? ".ele" : ".node", NULL);
  g_autoptr (GBytes) partner = pf_node_list_load (path, name, error);
  int first = 0;

  if (partner == NULL)
    return FALSE;

  PfCursor nodes = opened_nodes ? file : pf_cursor_make_for_bytes (partner);
  PfCursor tets = opened_nodes ? pf_cursor_make_for_bytes (partner) : file;
  if (pf_space_is_ras (nodes.at, pf_cursor_get_size (&nodes)))
    pf_surface_builder_set_ras (builder);
  if (!pf_node_list_read_nodes (&nodes, builder, &first, error))
    return !opened_nodes && pf_file_prefix_error (error, name);
  if (!pf_node_list_read_elements (&tets, builder, first, error))
    return opened_nodes && pf_file_prefix_error (error, name);
  return TRUE;
}
