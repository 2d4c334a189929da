/* Draws frames of a scene with OpenGL. A renderer belongs to the context that was current when it
 * was made, and every call needs that context to be current. */
#pragma once

#include "render/pf-frame.h"

typedef struct PfRenderer PfRenderer;

/* Shares the scan, the meshes and the shaders with @sibling, unless that is NULL. Their contexts
 * must share objects. Fails where OpenGL is too old. */
PfRenderer *pf_renderer_new (PfRenderer *sibling, GError **error);
void pf_renderer_free (PfRenderer *self);

/* Whether the processor does the drawing, so that drafts are worth their loss. */
gboolean pf_renderer_is_software (const PfRenderer *self);

/* Draws into the bound framebuffer. Where the shot is that of the last call, only the cues are
 * drawn anew. */
void pf_renderer_draw (PfRenderer *self, const PfScene *scene, const PfFrame *frame);

/* Draws into memory: RGBA in device pixels, from the bottom row up. */
guint8 *pf_renderer_dup_pixels (PfRenderer *self, const PfScene *scene, const PfFrame *frame);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfRenderer, pf_renderer_free)
