/* Writes binary PLY. UVs and colours belong to vertices, which is what most programs read. */
#include <math.h>

#include "core/io/export/pf-split-surface.h"
#include "core/io/export/pf-textures.h"
#include "core/io/export/pf-writers.h"

typedef struct {
  const PfSplitSurface *split;
  const PfTextures *textures;
  gboolean has_colors;
  gboolean has_texture_numbers; /* MeshLab's way to give faces different images */
  gboolean has_large_faces;     /* of more corners than a byte can count */
} Layout;

static Layout
plan_layout (const PfSplitSurface *split, const PfTextures *textures)
{
  const PfSurface *surface = split->surface;
  Layout layout = { .split = split, .textures = textures };

  for (int f = 0; f < surface->n_faces; f++) {
    int material = surface->face_materials[f];
    int texture = material >= 0 ? textures->by_material[material] : -1;

    layout.has_colors |= material >= 0 && texture < 0;
    layout.has_texture_numbers |= textures->names->len > 0 && texture != 0;
    layout.has_large_faces |= surface->face_starts[f + 1] - surface->face_starts[f] > G_MAXUINT8;
  }
  return layout;
}

static void
append_header (GString *out, const Layout *layout, const char *description)
{
  g_string_append_printf (out, "ply\nformat binary_little_endian 1.0\ncomment %s\n", description);
  for (guint i = 0; i < layout->textures->names->len; i++)
    g_string_append_printf (out, "comment TextureFile %s\n",
                            (char *) layout->textures->names->pdata[i]);

  g_string_append_printf (out, "element vertex %d\n", layout->split->n_vertices);
  g_string_append (out, "property float x\nproperty float y\nproperty float z\n");
  if (layout->split->surface->n_faces > 0)
    g_string_append (out, "property float nx\nproperty float ny\nproperty float nz\n");
  if (layout->split->has_uvs)
    g_string_append (out, "property float s\nproperty float t\n");
  if (layout->has_colors)
    g_string_append (out, "property uchar red\nproperty uchar green\nproperty uchar blue\n");

  g_string_append_printf (out, "element face %d\nproperty list %s int vertex_indices\n",
                          layout->split->surface->n_faces,
                          layout->has_large_faces ? "uint" : "uchar");
  if (layout->has_texture_numbers)
    g_string_append (out, "property int texnumber\n");
  g_string_append (out, "end_header\n");
}

static void
append_vertex (GString *out, const Layout *layout, const double *positions, int index)
{
  const PfSplitSurface *split = layout->split;
  const PfSplitVertex *vertex = &split->vertices[index];
  PfSurfaceMaterial material =
    vertex->material >= 0 ? split->surface->materials[vertex->material] : PF_PLAIN_MATERIAL;

  pf_append_floats (out, positions + 3 * vertex->vertex, 3);
  if (split->surface->n_faces > 0)
    pf_append_floats (out, split->normals->normals + 3 * vertex->vertex, 3);
  if (split->has_uvs)
    pf_append_floats (out, pf_split_surface_get_uv (split, index), 2);
  for (int i = 0; i < 3 && layout->has_colors; i++)
    g_string_append_c (out, (char) lroundf (255 * material.color[i]));
}

static void
append_face (GString *out, const Layout *layout, int face)
{
  const PfSurface *surface = layout->split->surface;
  int n = surface->face_starts[face + 1] - surface->face_starts[face];
  int material = surface->face_materials[face];

  if (layout->has_large_faces)
    pf_append_uint32 (out, n);
  else
    g_string_append_c (out, (char) n);
  for (int k = 0; k < n; k++)
    pf_append_uint32 (out, pf_split_surface_get_face_vertex (layout->split, face, k));
  if (layout->has_texture_numbers)
    pf_append_uint32 (out, material >= 0 ? layout->textures->by_material[material] : -1);
}

gboolean
pf_ply_write (const PfExport *self, const char *path, PfFileBatch *batch, GError **error)
{
  const PfSurface *surface = self->organs->surface;
  g_autoptr (PfTextures) textures = pf_textures_new (surface, path, batch, error);

  if (textures == NULL)
    return FALSE;

  g_autofree double *positions =
    pf_export_convert (self, self->organs->positions, surface->n_vertices);
  g_autoptr (PfSplitSurface) split = pf_split_surface_new (surface, positions);
  g_autoptr (GString) out = g_string_new (NULL);
  Layout layout = plan_layout (split, textures);

  append_header (out, &layout, pf_export_describe (self));
  for (int v = 0; v < split->n_vertices; v++)
    append_vertex (out, &layout, positions, v);
  for (int f = 0; f < surface->n_faces; f++)
    append_face (out, &layout, f);
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}
