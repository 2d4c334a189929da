/* Pieces of text, set by Pango with a dark halo, and kept side by side in one texture. */
#include "render/pf-atlas.h"

#include <pango/pangocairo.h>

#define HALO 2 /* logical pixels */

struct PfAtlas {
  GLuint texture;
  PangoLayout *layout;
  GHashTable *entries;
  int x, y, row_height; /* where the next text goes */
};

PfAtlas *
pf_atlas_new (void)
{
  PfAtlas *self = g_new0 (PfAtlas, 1);
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_SLIGHT);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);

  self->layout = pango_layout_new (context);
  g_object_unref (context);
  self->entries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->texture = pf_gl_texture_new (GL_TEXTURE_2D, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RG8, PF_ATLAS_SIZE, PF_ATLAS_SIZE, 0, GL_RG, GL_UNSIGNED_BYTE,
                NULL);
  return self;
}

void
pf_atlas_free (PfAtlas *self)
{
  if (self == NULL)
    return;
  glDeleteTextures (1, &self->texture);
  g_object_unref (self->layout);
  g_hash_table_unref (self->entries);
  g_free (self);
}

void
pf_atlas_bind (const PfAtlas *self)
{
  glBindTexture (GL_TEXTURE_2D, self->texture);
}

void
pf_atlas_reset (PfAtlas *self)
{
  g_hash_table_remove_all (self->entries);
  self->x = self->y = self->row_height = 0;
}

static void
set_text (PangoLayout *layout, const char *text, PfFont font, int scale)
{
  g_autoptr (PangoFontDescription) description =
    pango_font_description_from_string ("Cantarell, Sans");
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  pango_font_description_set_absolute_size (description, font.size * scale * PANGO_SCALE);
  pango_font_description_set_weight (description,
                                     font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (layout, description);
  pango_layout_set_width (layout, font.wrap > 0 ? font.wrap * scale * PANGO_SCALE : -1);
  pango_layout_set_alignment (layout, font.wrap > 0 ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT);
  pango_layout_set_text (layout, valid, -1);
}

/* Draws white letters on a black halo, so that green is the letters' cover and alpha is all. */
static void
upload (PfAtlas *self, const PfAtlasEntry *entry, const PangoRectangle *extents, int scale)
{
  cairo_surface_t *surface =
    cairo_image_surface_create (CAIRO_FORMAT_ARGB32, entry->width, entry->height);
  cairo_t *cr = cairo_create (surface);

  cairo_translate (cr, HALO * scale - extents->x, HALO * scale - extents->y);
  pango_cairo_layout_path (cr, self->layout);
  cairo_set_line_width (cr, 1.5 * HALO * scale);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  pango_cairo_show_layout (cr, self->layout);
  cairo_destroy (cr);
  cairo_surface_flush (surface);

  const guint32 *pixels = (const guint32 *) cairo_image_surface_get_data (surface);
  g_autofree guint8 *texels = g_new (guint8, 2 * entry->width * entry->height);
  for (int i = 0; i < entry->width * entry->height; i++) {
    texels[2 * i] = (pixels[i] >> 8) & 0xff;
    texels[2 * i + 1] = pixels[i] >> 24;
  }
  cairo_surface_destroy (surface);

  pf_atlas_bind (self);
  glTexSubImage2D (GL_TEXTURE_2D, 0, entry->x, entry->y, entry->width, entry->height, GL_RG,
                   GL_UNSIGNED_BYTE, texels);
}

static gboolean
make_room (PfAtlas *self, PfAtlasEntry *entry)
{
  if (self->x + entry->width > PF_ATLAS_SIZE) {
    self->y += self->row_height;
    self->x = self->row_height = 0;
  }
  if (self->y + entry->height > PF_ATLAS_SIZE)
    return FALSE;
  entry->x = self->x;
  entry->y = self->y;
  self->x += entry->width;
  self->row_height = MAX (self->row_height, entry->height);
  return TRUE;
}

const PfAtlasEntry *
pf_atlas_find (PfAtlas *self, const char *text, PfFont font, int scale)
{
  g_autofree char *key =
    g_strdup_printf ("%d %d %d %d %s", font.size, font.bold, font.wrap, scale, text);
  PfAtlasEntry *known = g_hash_table_lookup (self->entries, key);
  if (known != NULL)
    return known;

  PangoRectangle extents;
  set_text (self->layout, text, font, scale);
  pango_layout_get_pixel_extents (self->layout, NULL, &extents);

  PfAtlasEntry entry = {
    .width = MIN (extents.width + 2 * HALO * scale, PF_ATLAS_SIZE),
    .height = MIN (extents.height + 2 * HALO * scale, PF_ATLAS_SIZE),
  };
  if (!make_room (self, &entry))
    return NULL;
  upload (self, &entry, &extents, scale);
  known = g_memdup2 (&entry, sizeof entry);
  g_hash_table_insert (self->entries, g_steal_pointer (&key), known);
  return known;
}
