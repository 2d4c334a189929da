/* Pictures of the views, as PNG. */
#pragma once

#include "render/pf-renderer.h"

/* One view in a picture. */
typedef struct {
  PfViewKind kind;
  int x, y; /* of its top left corner, in logical pixels; its size is its camera's */
} PfTile;

/* Draws n views with their captions. The renderer's context must be current. */
GBytes *pf_picture_draw (PfRenderer *renderer, const PfScene *scene, const PfRig *rig,
                         const PfTile *tiles, int n, int scale, GError **error);

/* The three slices through the organs and the 3D view, with no display. It makes an OpenGL context
 * of its own, so call it on a thread that has none. @display may be NULL for the default. */
GBytes *pf_picture_render (const PfProject *project, const PfDisplay *display, int width,
                           int height, GError **error);
