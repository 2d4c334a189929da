/* Writes binary STL, with every triangle wound outward. */
#include "core/io/export/pf-writers.h"
#include "core/io/pf-file.h"
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-normals.h"

gboolean
pf_stl_write (const PfExport *self, const char *path, PfFileBatch *batch, GError **error)
{
  const PfSurface *surface = self->organs->surface;
  g_autofree double *positions =
    pf_export_convert (self, self->organs->positions, surface->n_vertices);
  g_autoptr (PfNormals) normals = pf_normals_new (surface, positions);
  g_autoptr (GString) out = g_string_new (NULL);

  g_string_append_printf (out, "%-80s", pf_export_describe (self));
  pf_append_uint32 (out, surface->n_triangles);
  for (int t = 0; t < surface->n_triangles; t++) {
    gboolean inward = normals->inward[surface->triangle_faces[t]];
    const double *corners[3];
    double normal[3];

    for (int k = 0; k < 3; k++)
      corners[k] = positions + 3 * surface->triangles[3 * t + (inward ? 2 - k : k)];
    pf_triangle_normal (corners[0], corners[1], corners[2], normal);
    pf_vec3_normalize (normal);
    pf_append_floats (out, normal, 3);
    for (int k = 0; k < 3; k++)
      pf_append_floats (out, corners[k], 3);
    g_string_append_len (out, "\0", 2);
  }
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}
