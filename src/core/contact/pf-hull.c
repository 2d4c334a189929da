/* Builds an organ's outer triangles, riders and probes. */
#include "core/contact/pf-hull.h"

#include <string.h>

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-mesher.h"

#define MAX_PROBES 30000 /* of each kind */

static gboolean
list_triangles (PfHull *self, GCancellable *cancellable, GError **error)
{
  const PfSurface *surface = self->organ.surface;
  g_autoptr (PfSolid) solid = pf_solid_new (surface, cancellable, error);

  if (solid == NULL)
    return FALSE;
  self->triangles = g_new (int, 3 * surface->n_triangles);
  for (int t = 0; t < surface->n_triangles; t++) {
    gint8 facing = pf_solid_get_facing (solid)[t];

    for (int k = 0; k < 3; k++)
      self->triangles[3 * self->n_triangles + k] = surface->triangles[3 * t + 1 + (k - 1) * facing];
    self->n_triangles += facing != 0;
  }
  return TRUE;
}

static void
list_riders (PfHull *self)
{
  const PfSurface *surface = self->organ.surface;
  const PfFitResult *result = self->organ.rigid ? NULL : self->organ.result;
  gsize row = sizeof (double[3]);

  self->n_riders = surface->n_vertices + (result != NULL ? result->mesh->n_vertices : 0);
  self->rest = memcpy (g_malloc (row * self->n_riders),
                       pf_placed_organ_get_positions (&self->organ), row * surface->n_vertices);
  if (result != NULL) {
    const PfTetMesh *mesh = result->mesh;
    g_autoptr (PfLocator) locator = pf_locator_new (mesh, NULL);

    memcpy (self->rest + 3 * surface->n_vertices, result->positions, row * mesh->n_vertices);
    self->size = pf_tet_mesh_get_mean_edge (mesh, result->positions);
    self->anchors = pf_locator_find_all (locator, surface->positions, surface->n_vertices);
    self->anchors = g_renew (PfAnchor, self->anchors, self->n_riders);
    for (int i = 0; i < 4 * mesh->n_tets; i++) {
      PfAnchor *anchor = self->anchors + surface->n_vertices + mesh->tets[i];

      *anchor = (PfAnchor){ .tet = i / 4 };
      anchor->weights[i % 4] = 1;
    }
  }
  self->positions = g_memdup2 (self->rest, row * self->n_riders);
}

/* Returns the triangle's area. */
static double
update_normal (PfHull *self, int triangle)
{
  const int *v = self->triangles + 3 * triangle;
  double *normal = self->normals + 3 * triangle;

  pf_triangle_normal (self->positions + 3 * v[0], self->positions + 3 * v[1],
                      self->positions + 3 * v[2], normal);
  return pf_vec3_normalize (normal) / 2;
}

/* Returns the whole area. */
static double
update_shape (PfHull *self)
{
  double area = 0;

  for (int t = 0; t < self->n_triangles; t++)
    area += update_normal (self, t);
  pf_surface_get_bounds (self->organ.surface, self->positions, self->bounds.low, self->bounds.high);
  return area;
}

/* Spreads probes by area, along a sequence of low discrepancy. */
static void
add_face_probes (PfHull *self)
{
  double due = 0;

  for (int t = 0; t < self->n_triangles; t++) {
    const int *v = self->triangles + 3 * t;

    due += update_normal (self, t) / self->probe_area;
    while (self->probes->len < due) {
      double r = sqrt (fmod (0.5 + 0.7548776662 * self->probes->len, 1));
      double s = fmod (0.5 + 0.5698402910 * self->probes->len, 1);
      PfProbe probe = { { { v[0], v[1], v[2] }, { 1 - r, r * (1 - s), r * s } }, t, 0 };

      g_array_append_val (self->probes, probe);
    }
  }
}

/* Adds the corners of the triangles, so that no peak slips between the other probes. */
static void
add_corner_probes (PfHull *self)
{
  g_autofree guint8 *seen = g_new0 (guint8, self->n_riders);
  int stride = 1 + self->organ.surface->n_vertices / MAX_PROBES;

  for (int i = 0; i < 3 * self->n_triangles; i++) {
    int v = self->triangles[i];
    PfProbe probe = { { { v, v, v }, { 1, 0, 0 } }, i / 3, 0 };

    if (!seen[v] && v % stride == 0)
      g_array_append_val (self->probes, probe);
    seen[v] = TRUE;
  }
}

/* Adds the tets' boundary vertices, so that they give way even under a large triangle. */
static void
add_tet_probes (PfHull *self)
{
  const PfTetMesh *mesh = self->organ.result->mesh;
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_vertices);
  double offset[3];
  PfHit hit;

  for (const int *v = mesh->boundary; v < mesh->boundary + 3 * mesh->n_boundary; v++) {
    int rider = self->organ.surface->n_vertices + *v;

    if (!seen[*v] &&
        pf_bvh_closest (self->bvh, self->rest + 3 * rider, 0.2 * self->size, NULL, NULL, &hit)) {
      pf_vec3_sub (self->rest + 3 * rider, hit.point, offset);
      PfProbe probe = { { { rider, rider, rider }, { 1, 0, 0 } },
                        hit.triangle,
                        pf_vec3_dot (offset, self->normals + 3 * hit.triangle) };
      g_array_append_val (self->probes, probe);
    }
    seen[*v] = TRUE;
  }
}

PfHull *
pf_hull_new (const PfPlacedOrgan *organ, double spacing, GCancellable *cancellable, GError **error)
{
  g_autoptr (PfHull) self = g_new0 (PfHull, 1);

  self->organ = *organ;
  self->probes = g_array_new (FALSE, FALSE, sizeof (PfProbe));
  if (!list_triangles (self, cancellable, error))
    return NULL;
  list_riders (self);
  self->normals = g_new (double, 3 * self->n_triangles);
  self->bvh = pf_bvh_new (self->positions, self->triangles, self->n_triangles);
  self->probe_area = fmax (spacing * spacing, update_shape (self) / MAX_PROBES);
  add_face_probes (self);
  add_corner_probes (self);
  if (!pf_hull_is_rigid (self))
    add_tet_probes (self);
  return g_steal_pointer (&self);
}

void
pf_hull_free (PfHull *self)
{
  if (self == NULL)
    return;
  g_free (self->rest);
  g_free (self->positions);
  g_free (self->anchors);
  g_free (self->triangles);
  g_free (self->normals);
  pf_bvh_free (self->bvh);
  g_array_unref (self->probes);
  g_free (self);
}

void
pf_hull_move (PfHull *self, const double *displacements)
{
  pf_anchors_apply (self->anchors, self->n_riders, self->organ.result->mesh, displacements,
                    self->positions);
  for (int i = 0; i < 3 * self->n_riders; i++)
    self->positions[i] += self->rest[i];
  pf_bvh_refit (self->bvh, self->positions);
  update_shape (self);
}
