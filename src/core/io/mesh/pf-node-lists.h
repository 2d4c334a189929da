/* The lists of nodes and elements that TetGen and Vega share: a line of counts, and then a numbered
 * line for each item. Commas may stand for spaces, and "#" starts a comment. */
#pragma once

#include "core/io/mesh/pf-elements.h"
#include "core/io/pf-cursor.h"

/* Reads a companion file as text with no byte-order mark. */
GBytes *pf_node_list_load (const char *path, const char *name, GError **error);

/* Sets @first to the number of the first node, which is 0 or 1. */
gboolean pf_node_list_read_nodes (PfCursor *file, PfSurfaceBuilder *builder, int *first,
                                  GError **error);

/* Tets of 4 or 10 nodes, or cubes of 8. */
gboolean pf_node_list_read_elements (PfCursor *file, PfSurfaceBuilder *builder, int first,
                                     GError **error);
