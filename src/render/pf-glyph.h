/* How the points of an organ look, and where each view shows them. */
#pragma once

#include "core/project/pf-project.h"
#include "render/pf-color.h"
#include "render/pf-scene-shape.h"

typedef struct {
  const PfPoint *point;
  PfColor color;
  gboolean labelled;
  gboolean selected;
  gboolean suspect;
  gboolean has_reached;
  double reached[3]; /* where the organ has, or would have, the point */
  double error;      /* NAN unless the point was fitted where it now is */
} PfGlyph;

/* A PfGlyph for each point, which borrows from @organ. @shape is where the organ lies, or NULL,
 * and @selection holds ids or is NULL. */
GArray *pf_glyphs_new (const PfOrgan *organ, const PfSceneShape *shape, const GArray *selection);

/* The scale that colours an organ's markers by their error. */
PfColorScale pf_glyphs_get_error_scale (const PfOrgan *organ);

const PfGlyph *pf_glyphs_find (const GArray *glyphs, guint id); /* or NULL */

/* The place that a view shows, or NULL where that half of a pair is missing. */
const double *pf_glyph_get_place (const PfGlyph *self, PfViewKind view);

/* Automatic markers are many, so they are shown only in their own slice, at a @presence of 1. */
static inline gboolean
pf_glyph_is_shown (const PfGlyph *self, double presence)
{
  return presence >= (self->point->automatic ? 1 : 0.05);
}
