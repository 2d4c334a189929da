/* Grows rings of tets around the overlaps. */
#include "core/contact/pf-region.h"

#include "core/math/pf-vec3.h"

#define N_RINGS 5

static void
mark_riders (const PfHull *hull, const int riders[3], guint8 *rings)
{
  const int *tets = hull->organ.result->mesh->tets;

  for (int k = 0; k < 12; k++)
    rings[tets[4 * hull->anchors[riders[k / 4]].tet + k % 4]] = 1;
}

/* Whether a tet has a corner in the rings from 1 to @last. */
static gboolean
touches (const int corners[4], const guint8 *rings, int last)
{
  for (int k = 0; k < 4; k++)
    if (rings[corners[k]] != 0 && rings[corners[k]] <= last)
      return TRUE;
  return FALSE;
}

/* By vertex: 1 at the tets that carry an overlap, one more for each edge from there, and 0 past
 * the border. */
static guint8 *
count_rings (const PfHull *hull, const GArray *contacts)
{
  const PfTetMesh *mesh = hull->organ.result->mesh;
  guint8 *rings = g_new0 (guint8, mesh->n_vertices);

  for (guint i = 0; i < contacts->len; i++) {
    const PfContact *contact = &g_array_index (contacts, PfContact, i);

    if (contact->depth == 0)
      continue;
    mark_riders (hull, contact->spot.riders, rings);
    mark_riders (hull, hull->triangles + 3 * contact->triangle, rings);
  }
  for (int ring = 1; ring <= N_RINGS; ring++)
    for (const int *v = mesh->tets; v < mesh->tets + 4 * mesh->n_tets; v += 4)
      for (int k = 0; k < 4; k++)
        if (rings[v[k]] == 0 && touches (v, rings, ring))
          rings[v[k]] = ring + 1;
  return rings;
}

/* Returns how many vertices the region has. */
static int
number_vertices (PfRegion *self, const guint8 *rings, int n_vertices)
{
  int n = 0;

  self->originals = g_new (int, n_vertices);
  self->numbers = g_new (int, n_vertices);
  for (int v = 0; v < n_vertices; v++) {
    self->numbers[v] = -1;
    if (rings[v] != 0 && rings[v] <= N_RINGS)
      self->originals[n++] = v;
  }
  self->n_free = n;
  for (int v = 0; v < n_vertices; v++)
    if (rings[v] > N_RINGS)
      self->originals[n++] = v;
  for (int i = 0; i < n; i++)
    self->numbers[self->originals[i]] = i;
  return n;
}

PfRegion *
pf_region_new (const PfHull *hull, const GArray *contacts)
{
  const PfFitResult *result = hull->organ.result;
  const PfTetMesh *mesh = result->mesh;
  PfRegion *self = g_new0 (PfRegion, 1);
  g_autofree guint8 *rings = count_rings (hull, contacts);
  int n_vertices = number_vertices (self, rings, mesh->n_vertices), n_corners = 0;
  g_autofree double *positions = g_new (double, 3 * n_vertices);
  g_autofree int *tets = g_new (int, 4 * mesh->n_tets);

  if (n_vertices == 0) {
    pf_region_free (self);
    return NULL;
  }
  for (int i = 0; i < n_vertices; i++)
    pf_vec3_copy (result->positions + 3 * self->originals[i], positions + 3 * i);
  for (const int *v = mesh->tets; v < mesh->tets + 4 * mesh->n_tets; v += 4)
    for (int k = 0; k < 4 && touches (v, rings, N_RINGS); k++)
      tets[n_corners++] = self->numbers[v[k]];
  self->mesh = pf_tet_mesh_new (positions, n_vertices, tets, n_corners / 4);
  return self;
}

void
pf_region_free (PfRegion *self)
{
  if (self == NULL)
    return;
  pf_tet_mesh_unref (self->mesh);
  g_free (self->originals);
  g_free (self->numbers);
  g_free (self);
}
