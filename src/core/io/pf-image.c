/* Recognises and loads textures. */
#include "core/io/pf-image.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "core/io/pf-file.h"
#include "core/pf-limits.h"

typedef struct {
  const char *suffix;
  const char *start; /* the first bytes */
  gsize start_size;
  const char *end; /* the mark that ends the pixels */
} Signature;

static const Signature signatures[] = {
  { "png", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16, "IEND\xae\x42\x60\x82" },
  { "jpg", "\xff\xd8\xff", 3, "\xff\xd9" },
};

const char *
pf_image_get_suffix (GBytes *image)
{
  gsize size = 0;
  const char *data = image != NULL ? g_bytes_get_data (image, &size) : NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (signatures); i++) {
    const Signature *signature = &signatures[i];

    if (size > signature->start_size &&
        memcmp (data, signature->start, signature->start_size) == 0 &&
        memmem (data, size, signature->end, strlen (signature->end)) != NULL)
      return signature->suffix;
  }
  return NULL;
}

static GBytes *
convert_to_png (const char *path)
{
  g_autoptr (GdkPixbuf) pixels = gdk_pixbuf_new_from_file (path, NULL);
  char *data;
  gsize size;

  if (pixels == NULL || !gdk_pixbuf_save_to_buffer (pixels, &data, &size, "png", NULL, NULL))
    return NULL;
  return g_bytes_new_take (data, size);
}

static GBytes *
read_image (const char *path)
{
  static const char *const kept[] = { "png", "jpeg", NULL };
  static const char *const converted[] = { "bmp", "gif", "tga", "tiff", NULL };
  int width = 0, height = 0;
  GdkPixbufFormat *format = g_file_test (path, G_FILE_TEST_IS_REGULAR)
                              ? gdk_pixbuf_get_file_info (path, &width, &height)
                              : NULL;

  if (format == NULL || (gint64) width * height > PF_MAX_PIXELS)
    return NULL;

  g_autofree char *name = gdk_pixbuf_format_get_name (format);
  if (g_strv_contains (kept, name))
    return pf_file_read (path, NULL);
  return g_strv_contains (converted, name) ? convert_to_png (path) : NULL;
}

void
pf_image_load (PfSurfaceMaterial *material, const char *path, const char *name, gint64 *budget)
{
  g_autofree char *found = *budget > 0 ? pf_file_find_companion (path, name) : NULL;
  g_autoptr (GBytes) image = found != NULL ? read_image (found) : NULL;

  *budget -= image != NULL ? (gint64) g_bytes_get_size (image) : 0;
  if (pf_image_get_suffix (image) == NULL)
    return;

  g_clear_pointer (&material->image, g_bytes_unref);
  g_free (material->image_name);
  material->image = g_steal_pointer (&image);
  material->image_name = g_filename_display_basename (found);
}

int
pf_image_find_or_add (GPtrArray *images, GBytes *image)
{
  guint index;

  if (image == NULL)
    return -1;
  if (g_ptr_array_find (images, image, &index) ||
      g_ptr_array_find_with_equal_func (images, image, g_bytes_equal, &index))
    return (int) index;
  if (pf_image_get_suffix (image) == NULL)
    return -1;
  g_ptr_array_add (images, image);
  return (int) images->len - 1;
}
