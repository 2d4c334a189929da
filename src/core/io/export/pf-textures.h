/* The images that an export writes beside a mesh. */
#pragma once

#include "core/io/pf-file.h"
#include "core/mesh/pf-surface.h"

typedef struct {
  GPtrArray *names; /* of the files, each once */
  int *by_material; /* an index into names, or -1 */
} PfTextures;

/* Adds each image of @surface to @batch, in the folder of the mesh at @path. Names are made anew,
 * from the mesh's and the image's, and whatever is not an image is left out. */
PfTextures *pf_textures_new (const PfSurface *surface, const char *path, PfFileBatch *batch,
                             GError **error);
void pf_textures_free (PfTextures *self);

/* The name of the mesh at @path, without its suffix and fit to be quoted in a mesh file. */
char *pf_textures_make_stem (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfTextures, pf_textures_free)
