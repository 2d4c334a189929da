/* Pictures of a project, made with no display. */
#pragma once

#include "core/project/pf-project.h"
#include "render/pf-display.h"

/* A PNG of the three slices through the organs and the 3D view. Any thread may call this; it has
 * an OpenGL context of its own. @display may be NULL for the default. */
GBytes *pf_picture_render (const PfProject *project, const PfDisplay *display, int width,
                           int height, GError **error);
