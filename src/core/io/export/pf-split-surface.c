/* Splits vertices along the seams of UVs and materials. */
#include "core/io/export/pf-split-surface.h"

#include "core/mesh/pf-topology.h"

static guint
hash_vertex (gconstpointer data)
{
  const PfSplitVertex *vertex = data;

  return ((guint) vertex->vertex * 31U + (guint) vertex->uv) * 31U + (guint) vertex->material;
}

static gboolean
equal_vertices (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (PfSplitVertex)) == 0;
}

/* By UV: the first of equal value. Many files give every corner a UV of its own. */
static int *
weld_uvs (const PfSurface *surface)
{
  g_autofree double *points = g_new0 (double, 3 * surface->n_uvs);

  for (int i = 0; i < surface->n_uvs; i++)
    memcpy (points + 3 * i, surface->uvs + 2 * i, 2 * sizeof (double));
  return pf_weld_points (points, surface->n_uvs);
}

static void
split_vertices (PfSplitSurface *self)
{
  const PfSurface *surface = self->surface;
  g_autoptr (GHashTable) known = g_hash_table_new (hash_vertex, equal_vertices);
  g_autofree gboolean *taken = g_new0 (gboolean, surface->n_vertices);
  g_autofree int *first_uvs = weld_uvs (surface);

  for (int f = 0; f < surface->n_faces; f++) {
    for (int c = surface->face_starts[f]; c < surface->face_starts[f + 1]; c++) {
      int v = surface->corner_vertices[c], uv = surface->corner_uvs[c];
      PfSplitVertex wanted = { v, uv >= 0 ? first_uvs[uv] : -1, surface->face_materials[f] };
      PfSplitVertex *found = g_hash_table_lookup (known, &wanted);

      if (found == NULL) {
        found = &self->vertices[taken[v] ? self->n_vertices++ : v];
        *found = wanted;
        taken[v] = TRUE;
        g_hash_table_add (known, found);
      }
      self->corner_vertices[c] = (int) (found - self->vertices);
      self->has_uvs |= uv >= 0;
    }
  }
}

PfSplitSurface *
pf_split_surface_new (const PfSurface *surface, const double *positions)
{
  PfSplitSurface *self = g_new0 (PfSplitSurface, 1);
  int n_corners = surface->face_starts[surface->n_faces];

  self->surface = surface;
  self->normals = pf_normals_new (surface, positions);
  self->n_vertices = surface->n_vertices;
  self->vertices = g_new (PfSplitVertex, surface->n_vertices + n_corners);
  self->corner_vertices = g_new (int, n_corners);
  for (int v = 0; v < surface->n_vertices; v++)
    self->vertices[v] = (PfSplitVertex){ v, -1, -1 };
  split_vertices (self);
  return self;
}

void
pf_split_surface_free (PfSplitSurface *self)
{
  if (self == NULL)
    return;
  pf_normals_free (self->normals);
  g_free (self->vertices);
  g_free (self->corner_vertices);
  g_free (self);
}

int
pf_split_surface_get_face_vertex (const PfSplitSurface *self, int face, int k)
{
  const int *starts = self->surface->face_starts + face;

  return self
    ->corner_vertices[self->normals->inward[face] && k > 0 ? starts[1] - k : starts[0] + k];
}

int
pf_split_surface_get_triangle_vertex (const PfSplitSurface *self, int triangle, int k)
{
  gboolean inward = self->normals->inward[self->surface->triangle_faces[triangle]];

  return self
    ->corner_vertices[self->surface->triangle_corners[3 * triangle + (inward ? 2 - k : k)]];
}

const double *
pf_split_surface_get_uv (const PfSplitSurface *self, int vertex)
{
  static const double none[2] = { 0, 0 };
  int uv = self->vertices[vertex].uv;

  return uv >= 0 ? self->surface->uvs + 2 * uv : none;
}
