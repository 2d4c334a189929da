/* Winds each connected patch one way, and then picks that way by the sign of its volume. */
#include "core/mesh/pf-normals.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-topology.h"

/* A patch's normals sum to zero where it is closed. Up to this share of its area, the sign of its
 * volume can be trusted. */
#define MAX_OPENNESS 0.3

/* Sums over the triangles of a patch, all wound one way. Areas are doubled. */
typedef struct {
  double area;
  double agreement; /* the area that the file winds this way, less the rest */
  double normal[3]; /* of normal times area */
  double centre[3]; /* of centre times area */
  double flux;      /* of centre . normal times area */
  double low[3], high[3];
  int sign; /* 1 where this way is outward, otherwise -1 */
} Patch;

static void
get_normal (const double *positions, const int corners[3], double normal[3])
{
  pf_triangle_normal (positions + 3 * corners[0], positions + 3 * corners[1],
                      positions + 3 * corners[2], normal);
}

static void
add_triangle (const double *positions, const int corners[3], int turn, Patch *patch)
{
  static const double thirds[3] = { 1.0 / 3, 1.0 / 3, 1.0 / 3 };
  double normal[3], centre[3];

  get_normal (positions, corners, normal);
  pf_vec3_scale (normal, turn, normal);
  pf_vec3_blend (positions, corners, thirds, 3, centre);

  double area = pf_vec3_length (normal);
  patch->area += area;
  patch->agreement += turn * area;
  patch->flux += pf_vec3_dot (centre, normal);
  pf_vec3_add (patch->normal, normal, patch->normal);
  pf_vec3_add_scaled (patch->centre, area, centre, patch->centre);
  for (int axis = 0; axis < 3; axis++) {
    patch->low[axis] = MIN (patch->low[axis], centre[axis]);
    patch->high[axis] = MAX (patch->high[axis], centre[axis]);
  }
}

/* Six times the volume between a patch and a point, given as its sum over an area. */
static double
get_volume (const Patch *patch, const double centre[3], double area)
{
  return area > 0 ? patch->flux - pf_vec3_dot (centre, patch->normal) / area : 0;
}

static gboolean
is_within (const Patch *inner, const Patch *outer)
{
  for (int axis = 0; axis < 3; axis++)
    if (inner->low[axis] <= outer->low[axis] || inner->high[axis] >= outer->high[axis])
      return FALSE;
  return TRUE;
}

/* An open sheet has no inside, and an inner shell may be a cavity. Those keep the winding of most
 * of their area, unless the whole surface is inside out. */
static void
choose_signs (Patch *patches, int n)
{
  const Patch *largest = patches;
  double centre[3] = { 0, 0, 0 };
  double area = 0, volume = 0;

  for (Patch *patch = patches; patch < patches + n; patch++) {
    patch->sign = patch->agreement < 0 ? -1 : 1;
    largest = patch->area > largest->area ? patch : largest;
    area += patch->area;
    pf_vec3_add (centre, patch->centre, centre);
  }
  for (Patch *patch = patches; patch < patches + n; patch++)
    volume += patch->sign * get_volume (patch, centre, area);

  for (Patch *patch = patches; patch < patches + n; patch++) {
    if (pf_vec3_length (patch->normal) < MAX_OPENNESS * patch->area && !is_within (patch, largest))
      patch->sign = get_volume (patch, patch->centre, patch->area) < 0 ? -1 : 1;
    else if (volume < 0)
      patch->sign = -patch->sign;
  }
}

static void
find_inward_faces (const PfSurface *surface, const double *positions, const int *triangles,
                   gboolean *inward)
{
  int n = surface->n_triangles;
  g_autofree int *mates = pf_pair_edges (triangles, n, surface->n_vertices);
  g_autofree int *patch_of = g_new (int, n);
  g_autofree gint8 *turns = g_new0 (gint8, n);
  int n_patches = pf_orient_patches (triangles, mates, n, patch_of, turns);
  g_autofree Patch *patches = g_new (Patch, n_patches);

  for (int p = 0; p < n_patches; p++)
    patches[p] = (Patch){ .low = { INFINITY, INFINITY, INFINITY },
                          .high = { -INFINITY, -INFINITY, -INFINITY } };
  for (int t = 0; t < n; t++)
    add_triangle (positions, triangles + 3 * t, turns[t], &patches[patch_of[t]]);
  choose_signs (patches, n_patches);
  for (int t = 0; t < n; t++)
    inward[surface->triangle_faces[t]] = turns[t] != patches[patch_of[t]].sign;
}

PfNormals *
pf_normals_new (const PfSurface *surface, const double *positions)
{
  int n = surface->n_triangles;
  /* Seams are found in the template, as rounding may have parted their two sides since. */
  g_autofree int *places = pf_weld_points (surface->positions, surface->n_vertices);
  g_autofree int *triangles = g_new (int, 3 * n);
  PfNormals *self = g_new (PfNormals, 1);

  self->normals = g_new0 (double, 3 * surface->n_vertices);
  self->inward = g_new0 (gboolean, surface->n_faces);
  for (int k = 0; k < 3 * n; k++)
    triangles[k] = places[surface->triangles[k]];
  if (n > 0)
    find_inward_faces (surface, positions, triangles, self->inward);

  for (int t = 0; t < n; t++) {
    double normal[3];

    get_normal (positions, triangles + 3 * t, normal);
    for (int k = 3 * t; k < 3 * t + 3; k++) {
      double *sum = self->normals + 3 * triangles[k];

      pf_vec3_add_scaled (sum, self->inward[surface->triangle_faces[t]] ? -1 : 1, normal, sum);
    }
  }
  for (int v = 0; v < surface->n_vertices; v++) {
    double *normal = self->normals + 3 * v;

    if (places[v] != v)
      pf_vec3_copy (self->normals + 3 * places[v], normal);
    else if (pf_vec3_normalize (normal) == 0)
      pf_vec3_set (0, 0, 1, normal);
  }
  return self;
}

void
pf_normals_free (PfNormals *self)
{
  if (self == NULL)
    return;
  g_free (self->normals);
  g_free (self->inward);
  g_free (self);
}
