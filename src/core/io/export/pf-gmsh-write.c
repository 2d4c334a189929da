/* Writes Gmsh 2.2 as text, the version that most solvers read. The attached vertices are point
 * elements, in a physical group of their own. */
#include "core/io/export/pf-export-volume.h"
#include "core/io/export/pf-writers.h"
#include "core/io/pf-file.h"
#include "core/io/pf-number.h"
#include "core/math/pf-mat3.h"

/* An element has its type, and two tags: its physical group and its entity. */
static void
append_elements (GString *out, const PfExportVolume *volume)
{
  g_string_append_printf (out, "$Elements\n%d\n", volume->n_tets + volume->n_attached);
  for (int t = 0; t < volume->n_tets; t++) {
    pf_number_append_integer (out, t + 1);
    g_string_append (out, " 4 2 1 1");
    pf_append_indices (out, volume->tets + 4 * t, 4, 1, " ");
    g_string_append_c (out, '\n');
  }
  for (int i = 0; i < volume->n_attached; i++)
    g_string_append_printf (out, "%d 15 2 2 %d %d\n", volume->n_tets + i + 1, i + 1,
                            volume->attached[i] + 1);
  g_string_append (out, "$EndElements\n");
}

static void
begin_field (GString *out, const char *section, const char *name, int width, int n)
{
  g_string_append_printf (out, "$%s\n1\n\"%s\"\n1\n0\n3\n0\n%d\n%d\n", section, name, width, n);
}

/* Some readers want a value for every element, so the points get the identity. */
static void
append_fields (GString *out, const PfExportVolume *volume)
{
  int n_elements = volume->n_tets + volume->n_attached;

  begin_field (out, "NodeData", "rest_position", 3, volume->n_vertices);
  pf_export_volume_append_vertices (volume, out, volume->rest_positions, " ");
  g_string_append (out, "$EndNodeData\n");

  begin_field (out, "ElementData", "plastic_strain", 9, n_elements);
  for (int i = 0; i < n_elements; i++) {
    double strain[9];

    if (i < volume->n_tets)
      pf_mat3_from_symmetric (volume->strain + 6 * i, strain);
    else
      pf_mat3_identity (strain);
    pf_number_append_integer (out, i + 1);
    g_string_append_c (out, ' ');
    pf_number_append_all (out, strain, 9, PF_EXPORT_DIGITS, " ");
    g_string_append_c (out, '\n');
  }
  g_string_append (out, "$EndElementData\n");
}

gboolean
pf_gmsh_write (const PfExport *self, const char *path, GError **error)
{
  g_autoptr (PfExportVolume) volume = pf_export_volume_new (self);
  g_autoptr (GString) out = g_string_new ("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
  g_autofree char *name = pf_file_make_safe_name (self->organs->name);

  g_string_append_printf (out, "$Comments\n%s\n$EndComments\n", pf_export_describe (self));
  g_string_append_printf (out, "$PhysicalNames\n%s\n3 1 \"%s\"\n$EndPhysicalNames\n",
                          volume->n_attached > 0 ? "2\n0 2 \"attachments\"" : "1", name);
  g_string_append_printf (out, "$Nodes\n%d\n", volume->n_vertices);
  pf_export_volume_append_vertices (volume, out, volume->positions, " ");
  g_string_append (out, "$EndNodes\n");
  append_elements (out, volume);
  if (volume->strain != NULL)
    append_fields (out, volume);
  return pf_file_write (path, out->str, out->len, error);
}
