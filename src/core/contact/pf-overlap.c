/* Tests each organ's vertices against its neighbours. */
#include "core/contact/pf-overlap.h"

#include "core/mesh/pf-bvh.h"

const double *
pf_placed_organ_get_positions (const PfPlacedOrgan *self)
{
  return self->result != NULL ? self->result->surface_positions : self->surface->positions;
}

PfBounds
pf_placed_organ_get_bounds (const PfPlacedOrgan *self)
{
  PfBounds bounds;

  pf_surface_get_bounds (self->surface, pf_placed_organ_get_positions (self), bounds.low,
                         bounds.high);
  return bounds;
}

gboolean
pf_bounds_meet (const PfBounds *a, const PfBounds *b)
{
  for (int k = 0; k < 3; k++)
    if (a->low[k] > b->high[k] || b->low[k] > a->high[k])
      return FALSE;
  return TRUE;
}

static void
mark_inside (const PfPlacedOrgan *organ, const PfBvh *other, const PfBounds *other_bounds,
             guint8 *inside, GCancellable *cancellable)
{
  const double *p = pf_placed_organ_get_positions (organ);

  for (int v = 0; v < organ->surface->n_vertices; v++, p += 3) {
    PfBounds point = { { p[0], p[1], p[2] }, { p[0], p[1], p[2] } };

    if (!inside[v] && pf_bounds_meet (&point, other_bounds) &&
        !g_cancellable_is_cancelled (cancellable))
      inside[v] = pf_bvh_encloses (other, p, NULL, NULL);
  }
}

GPtrArray *
pf_find_overlaps (const PfPlacedOrgan *organs, int n, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) overlaps = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autofree PfBounds *bounds = g_new (PfBounds, n);
  g_autofree guint8 **flags = g_new (guint8 *, n);

  for (int i = 0; i < n; i++) {
    bounds[i] = pf_placed_organ_get_bounds (organs + i);
    flags[i] = g_new0 (guint8, organs[i].surface->n_vertices);
    g_ptr_array_add (overlaps, g_bytes_new_take (flags[i], organs[i].surface->n_vertices));
  }
  for (int j = 0; j < n && !g_cancellable_is_cancelled (cancellable); j++) {
    const PfSurface *surface = organs[j].surface;
    g_autoptr (PfBvh) bvh = NULL;

    for (int i = 0; i < n; i++) {
      if (i == j || !pf_bounds_meet (bounds + i, bounds + j))
        continue;
      if (bvh == NULL)
        bvh = pf_bvh_new (pf_placed_organ_get_positions (organs + j), surface->triangles,
                          surface->n_triangles);
      mark_inside (organs + i, bvh, bounds + j, flags[i], cancellable);
    }
  }
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&overlaps);
}
