/* Closest points and wall thickness on the outer surface. A sheet is there twice, back to back. */
#include "core/mesh/solid/pf-skin.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-bvh.h"

#define LIFT 1e-6

struct PfSkin {
  PfBvh *bvh;
  double *normals; /* by triangle of the tree */
  double area;
};

typedef struct {
  const double *normals, *direction;
  double least; /* cosine between the two */
} Facing;

PfSkin *
pf_skin_new (const PfSoup *soup)
{
  PfSkin *self = g_new0 (PfSkin, 1);
  g_autofree int *triangles = g_new (int, 6 * soup->n_triangles);
  int n = 0;

  self->normals = g_new (double, 6 * soup->n_triangles);
  for (int t = 0; t < soup->n_triangles; t++)
    for (int side = PF_ROLE_FRONT; side <= PF_ROLE_BACK; side++) {
      if (!(soup->roles[t] & side))
        continue;
      double *normal = self->normals + 3 * n;
      self->area += pf_soup_get_normal (soup, t, normal);
      pf_vec3_scale (normal, side == PF_ROLE_FRONT ? 1 : -1, normal);
      for (int k = 0; k < 3; k++)
        triangles[3 * n + k] = soup->triangles[3 * t + k];
      n++;
    }
  self->bvh = pf_bvh_new (soup->positions, triangles, n);
  return self;
}

void
pf_skin_free (PfSkin *self)
{
  if (self == NULL)
    return;
  pf_bvh_free (self->bvh);
  g_free (self->normals);
  g_free (self);
}

double
pf_skin_get_area (const PfSkin *self)
{
  return self->area;
}

static gboolean
faces_along (int triangle, gconstpointer data)
{
  const Facing *facing = data;

  return pf_vec3_dot (facing->normals + 3 * triangle, facing->direction) > facing->least;
}

gboolean
pf_skin_find (const PfSkin *self, const double point[3], const double normal[3], double reach,
              PfSkinPoint *found)
{
  Facing facing = { self->normals, normal, -0.1 };
  PfHit hit;

  if (!pf_bvh_closest (self->bvh, point, reach, faces_along, &facing, &hit))
    return FALSE;
  pf_vec3_copy (hit.point, found->point);
  pf_vec3_copy (self->normals + 3 * hit.triangle, found->normal);
  return TRUE;
}

/* By how much the opposite skin is nearer than @wanted, looking outward (1) or inward (-1). */
static double
get_shortfall (const PfSkin *self, const PfSkinPoint *place, int sign, double wanted)
{
  double origin[3], direction[3], inward[3];
  Facing opposite = { self->normals, inward, 0.3 };
  PfHit hit;

  pf_vec3_scale (place->normal, -1, inward);
  pf_vec3_scale (place->normal, sign, direction);
  pf_vec3_add_scaled (place->point, LIFT, place->normal, origin);
  if (!pf_bvh_ray (self->bvh, origin, direction, wanted, faces_along, &opposite, &hit))
    return 0;
  return wanted - hit.distance;
}

double
pf_skin_get_allowance (const PfSkin *self, const PfSkinPoint *place, double thickness, double gap)
{
  double lack = get_shortfall (self, place, -1, thickness);

  return (lack > 0 ? lack : -get_shortfall (self, place, 1, gap)) / 2;
}
