/* Names and writes the images of a surface. */
#include "core/io/export/pf-textures.h"

#include "core/io/export/pf-writers.h"
#include "core/io/pf-image.h"

#define LONG_STEM 90 /* bytes; a safe name is cut off soon after */

/* The meshes of several organs differ only at the end of their names, so a long one gets a hash. */
char *
pf_textures_make_stem (const char *path)
{
  g_autofree char *base = g_path_get_basename (path);
  g_autofree char *stem = pf_file_strip_suffix (base);
  g_autofree char *safe = pf_file_make_safe_name (stem);

  if (strlen (stem) > LONG_STEM)
    return g_strdup_printf ("%s-%08x", safe, g_str_hash (stem));
  return g_steal_pointer (&safe);
}

/* Starts as the mesh's name does, so that it replaces no image of another mesh. */
static char *
make_name (const PfSurfaceMaterial *material, const char *path, GHashTable *taken)
{
  g_autofree char *stem = pf_textures_make_stem (path);
  g_autofree char *own =
    pf_textures_make_stem (material->image_name != NULL ? material->image_name : "texture");
  g_autofree char *joined = g_strconcat (stem, "_", own, NULL);
  g_autofree char *name = pf_names_claim (taken, joined);

  return g_strconcat (name, ".", pf_image_get_suffix (material->image), NULL);
}

PfTextures *
pf_textures_new (const PfSurface *surface, const char *path, PfFileBatch *batch, GError **error)
{
  g_autoptr (PfTextures) self = g_new (PfTextures, 1);
  g_autoptr (GPtrArray) images = g_ptr_array_new ();
  g_autoptr (GHashTable) taken = pf_names_new ();
  g_autofree char *folder = g_path_get_dirname (path);

  self->names = g_ptr_array_new_with_free_func (g_free);
  self->by_material = g_new (int, surface->n_materials);
  for (int m = 0; m < surface->n_materials; m++) {
    GBytes *image = surface->materials[m].image;

    self->by_material[m] = pf_image_find_or_add (images, image);
    if (images->len == self->names->len)
      continue;

    char *name = make_name (&surface->materials[m], path, taken);
    g_autofree char *image_path = g_build_filename (folder, name, NULL);
    g_ptr_array_add (self->names, name);
    if (!pf_file_batch_add (batch, image_path, g_bytes_get_data (image, NULL),
                            g_bytes_get_size (image), error))
      return NULL;
  }
  return g_steal_pointer (&self);
}

void
pf_textures_free (PfTextures *self)
{
  if (self == NULL)
    return;
  g_ptr_array_unref (self->names);
  g_free (self->by_material);
  g_free (self);
}
