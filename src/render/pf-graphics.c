/* The OpenGL objects that all views of a scene share. */
#include "render/pf-graphics.h"

PfGraphics *
pf_graphics_new (GError **error)
{
  g_autoptr (PfGraphics) self = g_rc_box_new0 (PfGraphics);

  self->buffers = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) pf_gl_shape_free);
  if (!pf_programs_init (&self->programs, error))
    return NULL;
  self->atlas = pf_atlas_new ();
  return g_steal_pointer (&self);
}

PfGraphics *
pf_graphics_ref (PfGraphics *self)
{
  return g_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  PfGraphics *self = data;

  g_hash_table_unref (self->buffers);
  pf_volume_free (self->volume);
  pf_atlas_free (self->atlas);
  pf_programs_clear (&self->programs);
}

void
pf_graphics_unref (PfGraphics *self)
{
  g_rc_box_release_full (self, clear);
}

static gboolean
is_gone (gpointer shape, G_GNUC_UNUSED gpointer buffers, gpointer scene)
{
  return !pf_scene_has_shape (scene, shape);
}

void
pf_graphics_follow (PfGraphics *self, const PfScene *scene)
{
  const PfScan *scan = scene->project->scan;

  g_hash_table_foreach_remove (self->buffers, is_gone, (gpointer) scene);
  if (self->volume != NULL && pf_volume_get_scan (self->volume) != scan)
    g_clear_pointer (&self->volume, pf_volume_free);
  if (self->volume == NULL && scan != NULL)
    self->volume = pf_volume_new (scan);
}

PfGlShape *
pf_graphics_get_buffers (PfGraphics *self, PfSceneShape *shape)
{
  PfGlShape *buffers = g_hash_table_lookup (self->buffers, shape);

  if (buffers == NULL) {
    buffers = pf_gl_shape_new (shape);
    g_hash_table_insert (self->buffers, shape, buffers);
  }
  return buffers;
}
