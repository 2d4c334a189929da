/* A shape in OpenGL's buffers, which are filled again only after it has changed. */
#pragma once

#include "render/pf-color.h"
#include "render/pf-shape.h"
#include "render/pf-skin.h"

typedef struct PfModel PfModel;

PfModel *pf_model_new (PfShape *shape);
void pf_model_free (PfModel *self);

/* Feeds the attributes of mesh.vert with the surface, tinted by its field on @scale. Draw it with
 * the indices of the skin that is returned. */
const PfSkin *pf_model_bind_surface (PfModel *self, const PfColorScale *scale);

/* The same with the outer faces of the fit's tets. Where there is a @cut, the tets on the side that
 * it points to are left out: (a, b, c, d) stands for a x + b y + c z + d > 0. Returns the number of
 * vertices, which are drawn as triangles without indices. */
int pf_model_bind_tets (PfModel *self, const PfColorScale *scale, const double *cut);
