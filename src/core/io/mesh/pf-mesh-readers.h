/* The readers of mesh formats, for the table in pf-read-surface.c. Each feeds a builder from the
 * content of a file. @path only serves to find companion files, and errors do not name it. */
#pragma once

#include "core/io/pf-cursor.h"
#include "core/mesh/pf-surface-builder.h"

typedef gboolean PfMeshReader (PfCursor file, const char *path, PfSurfaceBuilder *builder,
                               GError **error);

PfMeshReader pf_obj_read;
