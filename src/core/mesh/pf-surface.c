/* The life of a surface, and its triangles. */
#include "core/mesh/pf-surface-private.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-polygon.h"

PfSurfaceMaterial
pf_surface_material_copy (const PfSurfaceMaterial *self)
{
  PfSurfaceMaterial copy = *self;

  copy.name = g_utf8_make_valid (self->name != NULL ? self->name : "", -1);
  copy.image_name = self->image_name != NULL ? g_utf8_make_valid (self->image_name, -1) : NULL;
  if (copy.image != NULL)
    g_bytes_ref (copy.image);
  return copy;
}

void
pf_surface_material_clear (PfSurfaceMaterial *self)
{
  g_clear_pointer (&self->name, g_free);
  g_clear_pointer (&self->image, g_bytes_unref);
  g_clear_pointer (&self->image_name, g_free);
}

static void
clear_surface (gpointer data)
{
  PfSurface *self = data;

  g_free (self->positions);
  g_free (self->uvs);
  g_free (self->face_starts);
  g_free (self->corner_vertices);
  g_free (self->corner_uvs);
  g_free (self->face_materials);
  g_free (self->face_groups);
  for (int m = 0; m < self->n_materials; m++)
    pf_surface_material_clear (&self->materials[m]);
  g_free (self->materials);
  g_strfreev (self->group_names);
  g_free (self->triangles);
  g_free (self->triangle_corners);
  g_free (self->triangle_faces);
  g_free (self->tets);
}

PfSurface *
pf_surface_alloc (void)
{
  return g_atomic_rc_box_new0 (PfSurface);
}

PfSurface *
pf_surface_ref (const PfSurface *self)
{
  return g_atomic_rc_box_acquire ((PfSurface *) self);
}

void
pf_surface_unref (PfSurface *self)
{
  if (self != NULL)
    g_atomic_rc_box_release_full (self, clear_surface);
}

void
pf_surface_triangulate (PfSurface *self)
{
  int t = 0;

  self->n_triangles = self->face_starts[self->n_faces] - 2 * self->n_faces;
  self->triangles = g_new (int, 3 * self->n_triangles);
  self->triangle_corners = g_new (int, 3 * self->n_triangles);
  self->triangle_faces = g_new (int, self->n_triangles);

  for (int f = 0; f < self->n_faces; f++) {
    int start = self->face_starts[f];
    int n = self->face_starts[f + 1] - start;

    pf_polygon_triangulate (self->positions, self->corner_vertices + start, n,
                            self->triangle_corners + 3 * t);
    for (int end = t + n - 2; t < end; t++) {
      self->triangle_faces[t] = f;
      for (int k = 3 * t; k < 3 * t + 3; k++) {
        self->triangle_corners[k] += start;
        self->triangles[k] = self->corner_vertices[self->triangle_corners[k]];
      }
    }
  }
}

/* n indices that refer to nothing. */
static int *
new_unset (int n)
{
  int *indices = g_new (int, n);

  for (int i = 0; i < n; i++)
    indices[i] = -1;
  return indices;
}

PfSurface *
pf_surface_new (const double *positions, int n_vertices, const int *triangles, int n_triangles)
{
  PfSurface *self = pf_surface_alloc ();

  self->n_vertices = n_vertices;
  self->positions = g_memdup2 (positions, sizeof (double[3]) * n_vertices);
  self->n_faces = n_triangles;
  self->face_starts = g_new (int, n_triangles + 1);
  for (int f = 0; f <= n_triangles; f++)
    self->face_starts[f] = 3 * f;
  self->corner_vertices = g_memdup2 (triangles, sizeof (int[3]) * n_triangles);
  self->corner_uvs = new_unset (3 * n_triangles);
  self->face_materials = new_unset (n_triangles);
  self->face_groups = new_unset (n_triangles);
  self->group_names = g_new0 (char *, 1);
  pf_surface_triangulate (self);
  return self;
}

gboolean
pf_surface_is_textured (const PfSurface *self)
{
  for (int f = 0; f < self->n_faces; f++) {
    int material = self->face_materials[f];

    if (material >= 0 && self->materials[material].image != NULL &&
        self->corner_uvs[self->face_starts[f]] >= 0)
      return TRUE;
  }
  return FALSE;
}

void
pf_surface_get_bounds (const PfSurface *self, const double *positions, double low[3],
                       double high[3])
{
  if (positions == NULL)
    positions = self->positions;
  pf_vec3_set (INFINITY, INFINITY, INFINITY, low);
  pf_vec3_scale (low, -1, high);

  for (int c = 0; c < self->face_starts[self->n_faces]; c++) {
    const double *position = positions + 3 * self->corner_vertices[c];

    for (int axis = 0; axis < 3; axis++) {
      low[axis] = MIN (low[axis], position[axis]);
      high[axis] = MAX (high[axis], position[axis]);
    }
  }
}
