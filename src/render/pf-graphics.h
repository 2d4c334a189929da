/* The OpenGL objects that all views of a scene share. Every call needs one of their contexts to be
 * current. */
#pragma once

#include "render/pf-atlas.h"
#include "render/pf-gl-shape.h"
#include "render/pf-scene.h"
#include "render/pf-volume.h"

typedef struct {
  PfPrograms programs;
  PfAtlas *atlas;
  PfVolume *volume;    /* NULL where the scene has no scan */
  GHashTable *buffers; /* from PfSceneShape to PfGlShape */
} PfGraphics;

PfGraphics *pf_graphics_new (GError **error);
PfGraphics *pf_graphics_ref (PfGraphics *self);
void pf_graphics_unref (PfGraphics *self);

/* Takes up the scene's scan, and drops whatever the scene no longer has. */
void pf_graphics_follow (PfGraphics *self, const PfScene *scene);

PfGlShape *pf_graphics_get_buffers (PfGraphics *self, PfSceneShape *shape);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfGraphics, pf_graphics_unref)
