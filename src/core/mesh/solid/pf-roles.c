/* Stray shells, buried faces and the outward side of the rest. */
#include "core/mesh/solid/pf-roles.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-topology.h"
#include "core/mesh/solid/pf-voxel-shape.h"

/* Shares of the area of the largest body. A speck is always stray, and a fragment unless it is near
 * a body that is neither. */
#define SPECK_SHARE 0.001
#define FRAGMENT_SHARE 0.03
#define NEAR 0.2

#define LIFT 1e-6 /* rays start this far off their triangle */

typedef struct {
  PfSoup *soup;
  const PfVoxels *voxels;
  PfBvh *bvh;
  int *patches; /* by given triangle, from pf_orient_patches () */
  gint8 *turns; /* the same */
} Survey;

/* Sets of vertices that triangles or solid voxels connect. The voxels' pieces follow them. */
static int *
find_bodies (const PfSoup *self, const PfVoxels *voxels, GCancellable *cancellable)
{
  int n_pieces;
  g_autofree int *labels = pf_voxels_label (voxels, &n_pieces, cancellable);
  g_autofree guint8 *seen = g_new0 (guint8, self->n_vertices);
  int *bodies =
    pf_sets_new_connected (self->n_vertices + n_pieces, self->triangles, self->n_given, 3);

  for (int i = 0; i < 3 * self->n_given; i++) {
    int v = self->triangles[i];

    if (seen[v] || self->roles[i / 3] == PF_ROLE_IGNORED)
      continue;
    seen[v] = TRUE;
    int block = pf_voxels_find_block (voxels, self->positions + 3 * v);
    for (int k = 0; k < 8; k++) {
      int label = labels[pf_voxels_get_corner (voxels, block, k)];

      if (label != 0)
        pf_sets_join (bodies, v, self->n_vertices + label - 1);
    }
  }
  return bodies;
}

/* Sets kept[body] for the fragments that lie near a body which is kept already. */
static void
keep_near_fragments (const PfSoup *self, int *bodies, const double *areas, double least_area,
                     guint8 *kept)
{
  g_autoptr (GArray) triangles = g_array_new (FALSE, FALSE, sizeof (int[3]));
  g_autoptr (GArray) vertices = g_array_new (FALSE, FALSE, sizeof (int));
  PfHit hit;

  for (const int *v = self->triangles; v < self->triangles + 3 * self->n_given; v += 3)
    if (kept[pf_sets_find (bodies, *v)])
      g_array_append_vals (triangles, v, 1);
    else if (areas[pf_sets_find (bodies, *v)] >= least_area)
      g_array_append_vals (vertices, v, 3);
  if (vertices->len == 0)
    return;

  g_autoptr (PfBvh) bvh = pf_bvh_new (self->positions, (int *) triangles->data, triangles->len);
  for (guint i = 0; i < vertices->len; i++) {
    int v = g_array_index (vertices, int, i), body = pf_sets_find (bodies, v);

    kept[body] =
      kept[body] || pf_bvh_closest (bvh, self->positions + 3 * v, NEAR, NULL, NULL, &hit);
  }
}

int
pf_soup_ignore_strays (PfSoup *self, const PfVoxels *voxels, int *n_bodies,
                       GCancellable *cancellable)
{
  g_autofree int *bodies = find_bodies (self, voxels, cancellable);
  g_autofree double *areas = g_new0 (double, self->n_vertices); /* by body */
  g_autofree guint8 *kept = g_new (guint8, self->n_vertices);
  double largest = 0;
  int n_strays = 0;

  for (int t = 0; t < self->n_given; t++)
    if (self->roles[t] != PF_ROLE_IGNORED)
      areas[pf_sets_find (bodies, self->triangles[3 * t])] += pf_soup_get_area (self, t);
  for (int v = 0; v < self->n_vertices; v++)
    largest = MAX (largest, areas[v]);
  for (int v = 0; v < self->n_vertices; v++)
    kept[v] = areas[v] >= FRAGMENT_SHARE * largest;
  keep_near_fragments (self, bodies, areas, SPECK_SHARE * largest, kept);

  *n_bodies = 0;
  for (int v = 0; v < self->n_vertices; v++) {
    *n_bodies += kept[v];
    n_strays += areas[v] > 0 && !kept[v];
  }
  for (int t = 0; t < self->n_triangles; t++)
    if (!kept[pf_sets_find (bodies, self->triangles[3 * t])])
      self->roles[t] = PF_ROLE_IGNORED;
  return n_strays;
}

static gboolean
is_present (int triangle, gconstpointer data)
{
  return ((const PfSoup *) data)->roles[triangle] != PF_ROLE_IGNORED;
}

/* The unit normal on the side of @sign, and a point just above the triangle's middle there. */
static void
get_lookout (const PfSoup *soup, int triangle, int sign, double point[3], double normal[3])
{
  static const double thirds[3] = { 1 / 3.0, 1 / 3.0, 1 / 3.0 };

  pf_soup_get_normal (soup, triangle, normal);
  pf_vec3_scale (normal, sign, normal);
  pf_vec3_blend (soup->positions, soup->triangles + 3 * triangle, thirds, 3, point);
  pf_vec3_add_scaled (point, LIFT, normal, point);
}

/* Whether a voxel of air near this side of the triangle is in plain sight of it. */
static gboolean
sees_air (const Survey *survey, int triangle, int sign)
{
  const PfVoxels *voxels = survey->voxels;
  double point[3], normal[3], ray[3];
  PfHit hit;

  get_lookout (survey->soup, triangle, sign, point, normal);
  pf_vec3_add_scaled (point, 0.9 * voxels->spacing, normal, ray);
  int block = pf_voxels_find_block (voxels, ray);
  for (int k = 0; k < 8; k++) {
    int voxel = pf_voxels_get_corner (voxels, block, k);

    if (voxels->solid[voxel])
      continue;
    pf_voxels_get_position (voxels, voxel, ray);
    pf_vec3_sub (ray, point, ray);
    double length = pf_vec3_normalize (ray);
    if (pf_vec3_dot (ray, normal) > 0.1 &&
        !pf_bvh_ray (survey->bvh, point, ray, length, is_present, survey->soup, &hit))
      return TRUE;
  }
  return FALSE;
}

/* A fissure narrower than a voxel holds no air, yet its walls are not buried. Such a wall looks at
 * the outer side of its own patch. */
static gboolean
is_fissure_wall (const Survey *survey, int triangle, int outer_side)
{
  double point[3], normal[3], opposite[3];
  PfHit hit;

  get_lookout (survey->soup, triangle, outer_side * survey->turns[triangle], point, normal);
  if (!pf_bvh_ray (survey->bvh, point, normal, INFINITY, is_present, survey->soup, &hit))
    return TRUE;
  if (hit.triangle >= survey->soup->n_given ||
      survey->patches[hit.triangle] != survey->patches[triangle])
    return FALSE;
  get_lookout (survey->soup, hit.triangle, outer_side * survey->turns[hit.triangle], point,
               opposite);
  return pf_vec3_dot (normal, opposite) < 0;
}

/* Looks for such walls in the patches that mostly face the air, and on one side only. */
static void
uncover_fissures (Survey *survey, GCancellable *cancellable)
{
  PfSoup *soup = survey->soup;
  int n =
    pf_orient_patches (soup->triangles, soup->mates, soup->n_given, survey->patches, survey->turns);
  g_autofree double *areas = g_new0 (double, n), *balances = g_new0 (double, n);

  for (int t = 0; t < soup->n_given; t++) {
    int side = (soup->roles[t] == PF_ROLE_FRONT) - (soup->roles[t] == PF_ROLE_BACK);
    double area = pf_soup_get_area (soup, t);

    areas[survey->patches[t]] += area;
    balances[survey->patches[t]] += area * side * survey->turns[t];
  }
  for (int t = 0; t < soup->n_given && !g_cancellable_is_cancelled (cancellable); t++) {
    int patch = survey->patches[t], side = balances[patch] > 0 ? 1 : -1;

    if (soup->roles[t] == PF_ROLE_BURIED && side * balances[patch] > areas[patch] / 2 &&
        is_fissure_wall (survey, t, side))
      soup->roles[t] = side * survey->turns[t] > 0 ? PF_ROLE_FRONT : PF_ROLE_BACK;
  }
}

void
pf_soup_find_roles (PfSoup *self, const PfVoxels *voxels, GCancellable *cancellable)
{
  g_autoptr (PfBvh) bvh = pf_bvh_new (self->positions, self->triangles, self->n_triangles);
  g_autofree int *patches = g_new0 (int, self->n_given);
  g_autofree gint8 *turns = g_new0 (gint8, self->n_given);
  Survey survey = { self, voxels, bvh, patches, turns };

  for (int t = 0; t < self->n_triangles && !g_cancellable_is_cancelled (cancellable); t++) {
    if (self->roles[t] == PF_ROLE_IGNORED || pf_soup_get_area (self, t) < LIFT * LIFT * 1e-3) {
      self->roles[t] = PF_ROLE_IGNORED;
      continue;
    }
    gboolean front = sees_air (&survey, t, 1), back = sees_air (&survey, t, -1);
    if (t < self->n_given || front != back)
      self->roles[t] = front * PF_ROLE_FRONT + back * PF_ROLE_BACK;
  }
  uncover_fissures (&survey, cancellable);
}
