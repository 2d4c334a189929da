/* Where organs lie inside each other. */
#pragma once

#include <gio/gio.h>

#include "core/fit/pf-fit-result.h"
#include "core/mesh/pf-surface.h"

/* An organ in the scan. */
typedef struct {
  const PfSurface *surface;
  const PfFitResult *result; /* NULL for one that lies in the scan as it is */
  gboolean rigid;            /* a bone, which does not yield; implied where there is no result */
} PfPlacedOrgan;

/* Its surface's vertices in the scan. */
const double *pf_placed_organ_get_positions (const PfPlacedOrgan *self);

typedef struct {
  double low[3], high[3];
} PfBounds;

PfBounds pf_placed_organ_get_bounds (const PfPlacedOrgan *self);
gboolean pf_bounds_meet (const PfBounds *a, const PfBounds *b);

/* For each of n organs a GBytes, with a byte by surface vertex: 1 where it lies inside another
 * organ. It takes about a microsecond for each vertex and neighbour. Returns NULL once
 * cancelled. */
GPtrArray *pf_find_overlaps (const PfPlacedOrgan *organs, int n, GCancellable *cancellable);
