/* Collects a surface, and checks it once at the end. */
#include "config.h"

#include "core/mesh/pf-surface-builder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/mesh/pf-surface-private.h"
#include "core/mesh/pf-tet-mesh.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

struct PfSurfaceBuilder {
  /* As in PfSurface. An element of positions, uvs and tets is a whole row. */
  GArray *positions, *uvs, *tets, *materials;
  GArray *face_starts, *corner_vertices, *corner_uvs, *face_materials, *face_groups;
  GPtrArray *group_names;
  GHashTable *groups; /* from a name, which group_names owns, to its index */

  gint64 n_triangles;
  int material, group;
  gboolean ras, allows_cloud;
};

static GArray *
new_array (guint element_size)
{
  return g_array_new (FALSE, FALSE, element_size);
}

PfSurfaceBuilder *
pf_surface_builder_new (void)
{
  PfSurfaceBuilder *self = g_new0 (PfSurfaceBuilder, 1);

  self->positions = new_array (3 * sizeof (double));
  self->uvs = new_array (2 * sizeof (double));
  self->tets = new_array (4 * sizeof (int));
  self->materials = new_array (sizeof (PfSurfaceMaterial));
  g_array_set_clear_func (self->materials, (GDestroyNotify) pf_surface_material_clear);
  self->face_starts = new_array (sizeof (int));
  self->corner_vertices = new_array (sizeof (int));
  self->corner_uvs = new_array (sizeof (int));
  self->face_materials = new_array (sizeof (int));
  self->face_groups = new_array (sizeof (int));
  self->group_names = g_ptr_array_new_with_free_func (g_free);
  self->groups = g_hash_table_new (g_str_hash, g_str_equal);
  self->material = -1;
  self->group = -1;
  return self;
}

void
pf_surface_builder_free (PfSurfaceBuilder *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->positions);
  g_array_unref (self->uvs);
  g_array_unref (self->tets);
  g_array_unref (self->materials);
  g_array_unref (self->face_starts);
  g_array_unref (self->corner_vertices);
  g_array_unref (self->corner_uvs);
  g_array_unref (self->face_materials);
  g_array_unref (self->face_groups);
  g_ptr_array_unref (self->group_names);
  g_hash_table_unref (self->groups);
  g_free (self);
}

/* Stores at most one row past the limit, by which the end knows that it was passed. */
static int
add_row (GArray *array, const void *row, guint limit)
{
  if (array->len <= limit)
    g_array_append_vals (array, row, 1);
  return (int) array->len - 1;
}

int
pf_surface_builder_add_vertex (PfSurfaceBuilder *self, const double position[3])
{
  return add_row (self->positions, position, PF_MAX_VERTICES);
}

int
pf_surface_builder_add_uv (PfSurfaceBuilder *self, const double uv[2])
{
  /* Some exporters write NaN for a corner that was never unwrapped. */
  const double usable[2] = { fabs (uv[0]) <= PF_MAX_COORDINATE ? uv[0] : 0,
                             fabs (uv[1]) <= PF_MAX_COORDINATE ? uv[1] : 0 };

  return add_row (self->uvs, usable, PF_MAX_VERTICES);
}

int
pf_surface_builder_add_material (PfSurfaceBuilder *self, const PfSurfaceMaterial *material)
{
  if (self->materials->len > PF_MAX_PARTS)
    return PF_MAX_PARTS;

  PfSurfaceMaterial copy = pf_surface_material_copy (material);
  for (int i = 0; i < 4; i++)
    copy.color[i] = fmaxf (0, fminf (copy.color[i], 1));
  g_array_append_val (self->materials, copy);
  return (int) self->materials->len - 1;
}

int
pf_surface_builder_count_vertices (const PfSurfaceBuilder *self)
{
  return (int) self->positions->len;
}

int
pf_surface_builder_count_uvs (const PfSurfaceBuilder *self)
{
  return (int) self->uvs->len;
}

void
pf_surface_builder_set_material (PfSurfaceBuilder *self, int material)
{
  self->material = material;
}

void
pf_surface_builder_set_group (PfSurfaceBuilder *self, const char *name)
{
  gpointer index;

  self->group = -1;
  if (name == NULL)
    return;

  g_autofree char *valid = g_utf8_make_valid (name, -1);
  if (g_hash_table_lookup_extended (self->groups, valid, NULL, &index)) {
    self->group = GPOINTER_TO_INT (index);
    return;
  }
  if (self->group_names->len > PF_MAX_PARTS)
    return;
  self->group = (int) self->group_names->len;
  g_hash_table_insert (self->groups, valid, GINT_TO_POINTER (self->group));
  g_ptr_array_add (self->group_names, g_steal_pointer (&valid));
}

void
pf_surface_builder_add_face (PfSurfaceBuilder *self, const int *vertices, const int *uvs,
                             int n_corners)
{
  int start = (int) self->corner_vertices->len;

  if (n_corners < 3)
    return;
  self->n_triangles += n_corners - 2;
  if (self->n_triangles > PF_MAX_TRIANGLES)
    return;

  g_array_append_val (self->face_starts, start);
  g_array_append_val (self->face_materials, self->material);
  g_array_append_val (self->face_groups, self->group);
  g_array_append_vals (self->corner_vertices, vertices, n_corners);
  g_array_set_size (self->corner_uvs, start + n_corners);
  for (int k = 0; k < n_corners; k++)
    g_array_index (self->corner_uvs, int, start + k) = uvs != NULL ? uvs[k] : -1;
}

void
pf_surface_builder_drop_faces (PfSurfaceBuilder *self)
{
  g_array_set_size (self->face_starts, 0);
  g_array_set_size (self->corner_vertices, 0);
  g_array_set_size (self->corner_uvs, 0);
  g_array_set_size (self->face_materials, 0);
  g_array_set_size (self->face_groups, 0);
  self->n_triangles = 0;
  self->material = -1;
  self->group = -1;
}

void
pf_surface_builder_pair_uvs (PfSurfaceBuilder *self)
{
  if (self->uvs->len != self->positions->len)
    return;
  g_array_set_size (self->corner_uvs, 0);
  g_array_append_vals (self->corner_uvs, self->corner_vertices->data, self->corner_vertices->len);
}

void
pf_surface_builder_add_tet (PfSurfaceBuilder *self, const int vertices[4])
{
  add_row (self->tets, vertices, PF_MAX_TETS);
}

void
pf_surface_builder_set_ras (PfSurfaceBuilder *self)
{
  self->ras = TRUE;
}

void
pf_surface_builder_allow_cloud (PfSurfaceBuilder *self)
{
  self->allows_cloud = TRUE;
}

gboolean
pf_surface_check_counts (gint64 n_vertices, gint64 n_triangles, gint64 n_tets, GError **error)
{
  if (n_vertices < 0 || n_triangles < 0 || n_tets < 0)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The file is damaged: a count is negative."));
  if (n_vertices > PF_MAX_VERTICES)
    return pf_fail (error, PF_ERROR_LIMIT, _ ("The mesh has more vertices than the limit of %d."),
                    PF_MAX_VERTICES);
  if (n_triangles > PF_MAX_TRIANGLES)
    return pf_fail (error, PF_ERROR_LIMIT, _ ("The mesh has more triangles than the limit of %d."),
                    PF_MAX_TRIANGLES);
  if (n_tets > PF_MAX_TETS)
    return pf_fail (error, PF_ERROR_LIMIT, _ ("The mesh has more tetrahedra than the limit of %d."),
                    PF_MAX_TETS);
  return TRUE;
}

static gboolean
check_limits (const PfSurfaceBuilder *self, GError **error)
{
  if (MAX (self->materials->len, self->group_names->len) > PF_MAX_PARTS)
    return pf_fail (error, PF_ERROR_LIMIT,
                    _ ("The mesh has more materials or groups than the limit of %d."),
                    PF_MAX_PARTS);
  return pf_surface_check_counts (MAX (self->positions->len, self->uvs->len), self->n_triangles,
                                  self->tets->len, error);
}

static gboolean
check_positions (const GArray *positions, GError **error)
{
  const double *values = (const double *) positions->data;

  for (guint i = 0; i < 3 * positions->len; i++) {
    guint vertex = i / 3 + 1;

    if (isnan (values[i]))
      return pf_fail (error, PF_ERROR_FORMAT,
                      _ ("Vertex %u has a coordinate that is not a number (NaN)."), vertex);
    if (isinf (values[i]))
      return pf_fail (error, PF_ERROR_FORMAT, _ ("Vertex %u has an infinite coordinate."), vertex);
    if (fabs (values[i]) > PF_MAX_COORDINATE)
      return pf_fail (error, PF_ERROR_LIMIT, _ ("Vertex %u has the absurdly large coordinate %g."),
                      vertex, values[i]);
  }
  return TRUE;
}

/* Whether all the ints in @indices are at least @lowest and below @count. */
static gboolean
are_in_range (GArray *indices, int lowest, guint count)
{
  const int *values = (const int *) indices->data;
  gsize n = indices->len * (g_array_get_element_size (indices) / sizeof (int));

  for (gsize i = 0; i < n; i++)
    if (values[i] < lowest || values[i] >= (int) count)
      return FALSE;
  return TRUE;
}

static gboolean
check_indices (const PfSurfaceBuilder *self, GError **error)
{
  if (self->positions->len == 0)
    return pf_fail (error, PF_ERROR_INPUT, _ ("The file holds no mesh: it has no vertices."));
  if (self->face_starts->len == 0 && self->tets->len == 0 && !self->allows_cloud)
    return pf_fail (error, PF_ERROR_INPUT,
                    _ ("The mesh has points but no faces. A template must be a surface."));
  if (!are_in_range (self->corner_vertices, 0, self->positions->len))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("A face refers to a vertex that does not exist."));
  if (!are_in_range (self->tets, 0, self->positions->len))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("A tetrahedron refers to a vertex that does not exist."));
  if (!are_in_range (self->corner_uvs, -1, self->uvs->len))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("A face refers to a texture coordinate that does not exist."));
  if (!are_in_range (self->face_materials, -1, self->materials->len))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("A face refers to a material that does not exist."));
  return TRUE;
}

static void
turn_ras_to_lps (GArray *positions)
{
  double *values = (double *) positions->data;

  for (guint i = 0; i < 3 * positions->len; i += 3) {
    values[i] = -values[i];
    values[i + 1] = -values[i + 1];
  }
}

/* Orients the tets, and makes their boundary the only faces. */
static void
take_boundary (PfSurfaceBuilder *self)
{
  g_autoptr (PfTetMesh) mesh =
    pf_tet_mesh_new ((const double *) self->positions->data, (int) self->positions->len,
                     (const int *) self->tets->data, (int) self->tets->len);

  g_array_set_size (self->tets, 0);
  g_array_append_vals (self->tets, mesh->tets, mesh->n_tets);

  pf_surface_builder_drop_faces (self);
  for (int t = 0; t < mesh->n_boundary; t++)
    pf_surface_builder_add_face (self, mesh->boundary + 3 * t, NULL, 3);
}

static PfSurface *
hand_over (PfSurfaceBuilder *self)
{
  PfSurface *surface = pf_surface_alloc ();
  int n_corners = (int) self->corner_vertices->len;

  surface->n_vertices = (int) self->positions->len;
  surface->n_uvs = (int) self->uvs->len;
  surface->n_faces = (int) self->face_starts->len;
  surface->n_materials = (int) self->materials->len;
  surface->n_tets = (int) self->tets->len;

  g_array_append_val (self->face_starts, n_corners);
  g_ptr_array_add (self->group_names, NULL);
  surface->positions = g_array_steal (self->positions, NULL);
  surface->uvs = g_array_steal (self->uvs, NULL);
  surface->face_starts = g_array_steal (self->face_starts, NULL);
  surface->corner_vertices = g_array_steal (self->corner_vertices, NULL);
  surface->corner_uvs = g_array_steal (self->corner_uvs, NULL);
  surface->face_materials = g_array_steal (self->face_materials, NULL);
  surface->face_groups = g_array_steal (self->face_groups, NULL);
  surface->materials = g_array_steal (self->materials, NULL);
  surface->group_names = (GStrv) g_ptr_array_steal (self->group_names, NULL);
  surface->tets = g_array_steal (self->tets, NULL);
  pf_surface_triangulate (surface);
  return surface;
}

PfSurface *
pf_surface_builder_finish (PfSurfaceBuilder *self, GError **error)
{
  if (!check_limits (self, error) || !check_positions (self->positions, error) ||
      !check_indices (self, error))
    return NULL;

  if (self->ras)
    turn_ras_to_lps (self->positions);
  if (self->tets->len > 0) {
    take_boundary (self);
    if (self->n_triangles == 0) {
      pf_fail (error, PF_ERROR_FORMAT,
               _ ("The tetrahedra have no boundary: each is listed twice."));
      return NULL;
    }
  }
  return hand_over (self);
}
