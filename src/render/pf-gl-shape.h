/* A shape in OpenGL's buffers, which are filled again only after it has changed. */
#pragma once

#include "render/pf-color.h"
#include "render/pf-gl-skin.h"
#include "render/pf-scene-shape.h"

typedef struct PfGlShape PfGlShape;

PfGlShape *pf_gl_shape_new (PfSceneShape *shape);
void pf_gl_shape_free (PfGlShape *self);

/* Feeds the attributes of mesh.vert with the surface, tinted by its field on @scale. Draw it with
 * the indices of the skin that is returned. */
const PfGlSkin *pf_gl_shape_bind_surface (PfGlShape *self, const PfColorScale *scale);

/* The same with the outer faces of the fit's tets. Where there is a @cut, the tets on the side that
 * it points to are left out: (a, b, c, d) stands for a x + b y + c z + d > 0. Returns the number of
 * vertices, which are drawn as triangles without indices. */
int pf_gl_shape_bind_tets (PfGlShape *self, const PfColorScale *scale, const double *cut);
