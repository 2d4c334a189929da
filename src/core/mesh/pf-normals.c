/* Winds each connected patch one way, and then picks that way by the sign of its volume. */
#include "core/mesh/pf-normals.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-topology.h"

/* A patch's normals sum to zero where it is closed. Up to this share of its area, the sign of its
 * volume can be trusted. */
#define MAX_OPENNESS 0.3

/* Sums over the triangles of a patch, wound as its first. Areas are doubled. */
typedef struct {
  double area;
  double agreement; /* the area that the file winds this way, less the rest */
  double normal[3]; /* of normal times area */
  double centre[3]; /* of centre times area */
  double flux;      /* of centre . normal times area */
  double low[3], high[3];
  int sign; /* 1 where this way is outward, otherwise -1 */
} Patch;

typedef struct {
  const double *positions;
  const int *triangles; /* welded */
  int n_triangles;
  int *patch_of; /* by triangle */
  int *signs;    /* by triangle: -1 where it is wound against its patch; 0 until reached */
  GArray *patches;
} Winding;

static void
get_normal (const Winding *self, int t, double normal[3])
{
  const int *corners = self->triangles + 3 * t;

  pf_triangle_normal (self->positions + 3 * corners[0], self->positions + 3 * corners[1],
                      self->positions + 3 * corners[2], normal);
}

static void
add_triangle (const Winding *self, int t, Patch *patch)
{
  static const double thirds[3] = { 1.0 / 3, 1.0 / 3, 1.0 / 3 };
  double normal[3], centre[3];

  get_normal (self, t, normal);
  pf_vec3_scale (normal, self->signs[t], normal);
  pf_vec3_blend (self->positions, self->triangles + 3 * t, thirds, 3, centre);

  double area = pf_vec3_length (normal);
  patch->area += area;
  patch->agreement += self->signs[t] * area;
  patch->flux += pf_vec3_dot (centre, normal);
  pf_vec3_add (patch->normal, normal, patch->normal);
  pf_vec3_add_scaled (patch->centre, area, centre, patch->centre);
  for (int axis = 0; axis < 3; axis++) {
    patch->low[axis] = MIN (patch->low[axis], centre[axis]);
    patch->high[axis] = MAX (patch->high[axis], centre[axis]);
  }
}

static void
grow_patch (Winding *self, const int *pairs, int seed, int *stack)
{
  Patch patch = { .low = { INFINITY, INFINITY, INFINITY },
                  .high = { -INFINITY, -INFINITY, -INFINITY } };
  int n = 0;

  self->signs[seed] = 1;
  stack[n++] = seed;
  while (n > 0) {
    int t = stack[--n];

    self->patch_of[t] = (int) self->patches->len;
    add_triangle (self, t, &patch);
    for (int edge = 3 * t; edge < 3 * t + 3; edge++) {
      int other = pairs[edge];

      if (other < 0 || self->signs[other / 3] != 0)
        continue;
      /* Triangles that are wound alike run through their shared edge in opposite ways. */
      self->signs[other / 3] =
        self->triangles[edge] == self->triangles[other] ? -self->signs[t] : self->signs[t];
      stack[n++] = other / 3;
    }
  }
  g_array_append_val (self->patches, patch);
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
choose_signs (Patch *patches, guint n)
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
find_inward_faces (Winding *self, const PfSurface *surface, gboolean *inward)
{
  g_autofree int *pairs = pf_pair_edges (self->triangles, self->n_triangles, surface->n_vertices);
  g_autofree int *stack = g_new (int, self->n_triangles);

  for (int t = 0; t < self->n_triangles; t++)
    if (self->signs[t] == 0)
      grow_patch (self, pairs, t, stack);

  Patch *patches = (Patch *) self->patches->data;
  choose_signs (patches, self->patches->len);
  for (int t = 0; t < self->n_triangles; t++)
    inward[surface->triangle_faces[t]] = self->signs[t] != patches[self->patch_of[t]].sign;
}

PfNormals *
pf_normals_new (const PfSurface *surface, const double *positions)
{
  int n = surface->n_triangles;
  /* Seams are found in the template, as rounding may have parted their two sides since. */
  g_autofree int *places = pf_weld_points (surface->positions, surface->n_vertices);
  g_autofree int *triangles = g_new (int, 3 * n);
  g_autofree int *patch_of = g_new (int, n);
  g_autofree int *signs = g_new0 (int, n);
  g_autoptr (GArray) patches = g_array_new (FALSE, FALSE, sizeof (Patch));
  Winding winding = { positions, triangles, n, patch_of, signs, patches };
  PfNormals *self = g_new (PfNormals, 1);

  self->normals = g_new0 (double, 3 * surface->n_vertices);
  self->inward = g_new0 (gboolean, surface->n_faces);
  for (int k = 0; k < 3 * n; k++)
    triangles[k] = places[surface->triangles[k]];
  if (n > 0)
    find_inward_faces (&winding, surface, self->inward);

  for (int t = 0; t < n; t++) {
    double normal[3];

    get_normal (&winding, t, normal);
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
