/* Writes a model in FEBio's format 4.0, with a mesh and a material but no analysis step. */
#include "core/io/export/pf-export-volume.h"
#include "core/io/export/pf-writers.h"
#include "core/io/pf-file.h"
#include "core/io/pf-number.h"

static void
append_parameter (GString *out, const char *name, double value)
{
  g_string_append_printf (out, "      <%s>", name);
  pf_number_append (out, value, 6);
  g_string_append_printf (out, "</%s>\n", name);
}

static void
append_material (GString *out, const PfExportVolume *volume)
{
  g_string_append_printf (out,
                          "  <Material>\n"
                          "    <!-- Replace this material (%s) by your own. -->\n"
                          "    <material id=\"1\" name=\"tissue\" type=\"neo-Hookean\">\n",
                          volume->units);
  append_parameter (out, "density", volume->density);
  append_parameter (out, "E", volume->youngs_modulus);
  append_parameter (out, "v", volume->poisson_ratio);
  g_string_append (out, "    </material>\n  </Material>\n");
}

static void
append_list (GString *out, const int *vertices, int n)
{
  pf_append_indices (out, vertices, 1, 1, "");
  pf_append_indices (out, vertices + 1, n - 1, 1, ",");
}

static void
append_mesh (GString *out, const PfExportVolume *volume)
{
  g_string_append (out, "  <Mesh>\n    <Nodes name=\"nodes\">\n");
  for (int v = 0; v < volume->n_vertices; v++) {
    g_string_append_printf (out, "      <node id=\"%d\">", v + 1);
    pf_number_append_all (out, volume->positions + 3 * v, 3, PF_EXPORT_DIGITS, ",");
    g_string_append (out, "</node>\n");
  }
  g_string_append (out, "    </Nodes>\n    <Elements type=\"tet4\" name=\"organ\">\n");
  for (int t = 0; t < volume->n_tets; t++) {
    g_string_append_printf (out, "      <elem id=\"%d\">", t + 1);
    append_list (out, volume->tets + 4 * t, 4);
    g_string_append (out, "</elem>\n");
  }
  g_string_append (out, "    </Elements>\n");
  if (volume->n_attached > 0) {
    g_string_append (out, "    <NodeSet name=\"attachments\">");
    append_list (out, volume->attached, volume->n_attached);
    g_string_append (out, "</NodeSet>\n");
  }
  g_string_append (out, "  </Mesh>\n"
                        "  <MeshDomains>\n"
                        "    <SolidDomain name=\"organ\" mat=\"tissue\"/>\n"
                        "  </MeshDomains>\n");
}

/* FEBio orders a symmetric tensor as xx, yy, zz, xy, yz, xz. */
static void
append_strain (GString *out, const PfExportVolume *volume)
{
  g_string_append (out, "  <MeshData>\n    <ElementData name=\"plastic_strain\" "
                        "data_type=\"mat3s\" elem_set=\"organ\">\n");
  for (int t = 0; t < volume->n_tets; t++) {
    const double *s = volume->strain + 6 * t;

    g_string_append_printf (out, "      <elem lid=\"%d\">", t + 1);
    pf_number_append_all (out, (const double[]){ s[0], s[3], s[5], s[1], s[4], s[2] }, 6,
                          PF_EXPORT_DIGITS, ",");
    g_string_append (out, "</elem>\n");
  }
  g_string_append (out, "    </ElementData>\n  </MeshData>\n");
}

gboolean
pf_febio_write (const PfExport *self, const char *path, PfFileBatch *batch, GError **error)
{
  g_autoptr (PfExportVolume) volume = pf_export_volume_new (self);
  g_autoptr (GString) out = g_string_new ("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n");

  g_string_append_printf (out,
                          "<febio_spec version=\"4.0\">\n"
                          "  <!-- %s -->\n"
                          "  <Module type=\"solid\"/>\n",
                          pf_export_describe (self));
  append_material (out, volume);
  append_mesh (out, volume);
  if (volume->strain != NULL)
    append_strain (out, volume);
  g_string_append (out, "</febio_spec>\n");
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}
