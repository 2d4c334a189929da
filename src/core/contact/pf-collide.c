/* Signed distances from probes to hulls. */
#include "core/contact/pf-collide.h"

#include "core/math/pf-vec3.h"

/* Relative to the size of the smaller tets. */
#define MARGIN 0.4     /* a probe this near is watched, so that it does not enter */
#define CLEARANCE 0.03 /* is kept, since the surfaces may still cross between probes */

#define PARALLEL 0.3 /* the cosine above which two surfaces face the same way */

typedef struct {
  const PfHull *hull;
  const double *normal;
} Opposite;

static gboolean
faces_against (int triangle, gconstpointer data)
{
  const Opposite *opposite = data;

  return pf_vec3_dot (opposite->hull->normals + 3 * triangle, opposite->normal) < PARALLEL;
}

/* The way out of @other for a point of a surface that faces along @normal. A point that has gone
 * more than halfway through must back out, not leave by the far side. Sets a negative distance
 * for a point inside. */
static gboolean
find_exit (const PfHull *other, const double point[3], const double normal[3], double size,
           PfHit *hit)
{
  Opposite opposite = { other, normal };
  PfBounds around;

  for (int k = 0; k < 3; k++) {
    around.low[k] = point[k] - MARGIN * size;
    around.high[k] = point[k] + MARGIN * size;
  }
  if (!pf_bounds_meet (&around, &other->bounds))
    return FALSE;
  if (!pf_bvh_encloses (other->bvh, point, NULL, NULL))
    return pf_bvh_closest (other->bvh, point, MARGIN * size, NULL, NULL, hit) &&
           faces_against (hit->triangle, &opposite);

  pf_bvh_closest (other->bvh, point, INFINITY, NULL, NULL, hit);
  if (!faces_against (hit->triangle, &opposite) &&
      !pf_bvh_closest (other->bvh, point, 3 * hit->distance + size, faces_against, &opposite, hit))
    return FALSE;
  hit->distance = -hit->distance;
  return TRUE;
}

static void
collide_pair (PfHull *const *hulls, int index, int other_index, GArray *contacts,
              GCancellable *cancellable)
{
  const PfHull *self = hulls[index], *other = hulls[other_index];
  gboolean both_yield = !pf_hull_is_rigid (self) && !pf_hull_is_rigid (other);
  double size = both_yield ? MIN (self->size, other->size) : self->size + other->size;

  for (guint i = 0; i < self->probes->len && !g_cancellable_is_cancelled (cancellable); i++) {
    const PfProbe *probe = &g_array_index (self->probes, PfProbe, i);
    const double *facing = self->normals + 3 * probe->triangle;
    PfContact contact = { index, probe->spot, probe->triangle, .area = self->probe_area };
    double point[3];
    PfHit hit;

    pf_vec3_blend (self->positions, probe->spot.riders, probe->spot.weights, 3, point);
    pf_vec3_add_scaled (point, -probe->height, facing, point);
    if (!find_exit (other, point, facing, size, &hit))
      continue;
    pf_vec3_sub (point, hit.point, contact.normal);
    if (fabs (hit.distance) > 1e-6 * size)
      pf_vec3_scale (contact.normal, 1 / hit.distance, contact.normal);
    else
      pf_vec3_copy (other->normals + 3 * hit.triangle, contact.normal);
    contact.depth = MAX (-hit.distance, 0);
    contact.push = (CLEARANCE * size - hit.distance) / (both_yield ? 2 : 1);
    if (!pf_hull_is_rigid (self))
      g_array_append_val (contacts, contact);

    const int *v = other->triangles + 3 * hit.triangle;
    contact.hull = other_index;
    contact.spot = (PfSpot){ .riders = { v[0], v[1], v[2] } };
    contact.triangle = hit.triangle;
    pf_vec3_copy (hit.weights, contact.spot.weights);
    pf_vec3_scale (contact.normal, -1, contact.normal);
    if (!pf_hull_is_rigid (other))
      g_array_append_val (contacts, contact);
  }
}

void
pf_collide (PfHull *const *hulls, int n, int index, GArray *contacts, GCancellable *cancellable)
{
  for (int j = 0; j < n && hulls[index] != NULL; j++)
    if (j != index && hulls[j] != NULL &&
        !(pf_hull_is_rigid (hulls[index]) && pf_hull_is_rigid (hulls[j])) &&
        pf_bounds_meet (&hulls[index]->bounds, &hulls[j]->bounds))
      collide_pair (hulls, index, j, contacts, cancellable);
}
