/* Writes a mesh as Abaqus input, which CalculiX also reads, to be included in an analysis. */
#include "core/io/export/pf-export-volume.h"
#include "core/io/export/pf-writers.h"
#include "core/io/pf-file.h"

gboolean
pf_abaqus_write (const PfExport *self, const char *path, PfFileBatch *batch, GError **error)
{
  g_autoptr (PfExportVolume) volume = pf_export_volume_new (self);
  g_autoptr (GString) out = g_string_new (NULL);

  g_string_append_printf (out, "** %s\n*NODE\n", pf_export_describe (self));
  pf_export_volume_append_vertices (volume, out, volume->positions, ", ");
  g_string_append (out, "*ELEMENT, TYPE=C3D4, ELSET=organ\n");
  pf_export_volume_append_tets (volume, out, ", ");
  if (volume->n_attached > 0) {
    g_string_append (out, "*NSET, NSET=attachments\n");
    pf_export_volume_append_attached (volume, out);
  }
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}
