/* A surface at its present place, with what drawing, cutting and picking derive from it. A shape
 * lasts while its organ moves, so that the derived data is mended and not made anew. */
#pragma once

#include "core/inspect/pf-contour.h"
#include "core/inspect/pf-field.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-surface.h"
#include "render/pf-camera.h"

typedef struct {
  PfSurface *surface;
  PfFitResult *fit; /* NULL where it lies rigidly at the pose */
  PfTransform pose;
  const double *positions; /* of the surface's vertices */
  PfBox box;

  PfField field;
  double *vertex_values; /* of the field, or NULL */
  double *tet_values;    /* the same */
  GBytes *overlap;       /* a byte by vertex, not 0 where it lies in another organ; or NULL */

  guint revision; /* counts the changes to all of the above */
} PfShape;

/* Place it before any other use. */
PfShape *pf_shape_new (const PfSurface *surface);
PfShape *pf_shape_ref (PfShape *self);
void pf_shape_unref (PfShape *self);

/* Moves it to @fit, or to @pose where there is no fit. */
void pf_shape_place (PfShape *self, const PfFitResult *fit, const PfTransform *pose);

/* Measures a field, where the shape has what that needs. @reference may be NULL. */
void pf_shape_set_field (PfShape *self, PfField field, PfShape *reference);

void pf_shape_set_overlap (PfShape *self, GBytes *overlap);
gboolean pf_shape_overlaps_at (const PfShape *self, int vertex);

/* Whether its fit is an iterate or a preview. */
gboolean pf_shape_is_evolving (const PfShape *self);

/* By vertex, the first one at the same place in the template. */
const int *pf_shape_get_welds (PfShape *self);

const PfBvh *pf_shape_get_bvh (PfShape *self);

/* Its contour on a slice, or NULL where the slice misses its box. */
PfContour *pf_shape_cut (PfShape *self, const PfCamera *camera);

/* The nearest point of it under a pixel, with its distance counted from the camera's plane. */
gboolean pf_shape_pick (PfShape *self, const PfCamera *camera, const double pixel[2], PfHit *hit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfShape, pf_shape_unref)
