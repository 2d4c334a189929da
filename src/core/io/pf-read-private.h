/* What the tables of mesh and point formats tell pf-file-kind.c. */
#pragma once

#include "core/io/pf-cursor.h"

/* The suffix of the format at this place in the table, or NULL past its end. */
const char *pf_mesh_format_get_suffix (guint index);
const char *pf_point_format_get_suffix (guint index);

/* Whether the start of a file shows a format of the table. */
gboolean pf_mesh_format_recognize (PfCursor start);
gboolean pf_point_format_recognize (PfCursor start);
