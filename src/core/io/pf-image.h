/* Texture images, which stay encoded. A file that a mesh names is only ever used if it is one. */
#pragma once

#include "core/mesh/pf-surface.h"

/* "png" or "jpg", or NULL where @image is NULL or is neither. */
const char *pf_image_get_suffix (GBytes *image);

/* Gives a material the image that the file at @path calls @name. BMP, GIF, TGA and TIFF become PNG.
 * Changes nothing where that file is missing or is no image. @budget is how many more bytes the
 * mesh may load, as it can name one large file any number of times. */
void pf_image_load (PfSurfaceMaterial *material, const char *path, const char *name,
                    gint64 *budget);

/* The place of an equal image among @images (GBytes, borrowed), to which it is added if it is new.
 * -1 for what is no image. */
int pf_image_find_or_add (GPtrArray *images, GBytes *image);
