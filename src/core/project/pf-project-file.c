/* A whole project in one container. */
#include "core/project/pf-project-file.h"

#include "core/io/pf-file.h"
#include "core/project/pf-container.h"
#include "core/project/pf-encode.h"

PfProject *
pf_project_load (const char *path, char **revision, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *found = NULL;
  g_autoptr (GVariant) record = pf_container_read (path, &found, error);

  if (record == NULL)
    return NULL;

  PfProject *project = pf_project_decode (record, folder, error);
  if (project == NULL)
    pf_file_prefix_error (error, path);
  else if (revision != NULL)
    *revision = g_steal_pointer (&found);
  return project;
}

gboolean
pf_project_save (const PfProject *self, const char *path, char **revision, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GVariantDict) record = g_variant_dict_new (NULL);
  GVariantBuilder organs;

  g_variant_builder_init (&organs, G_VARIANT_TYPE ("aa{sv}"));
  for (guint i = 0; i < self->organs->len; i++)
    g_variant_builder_add_value (&organs, pf_organ_encode (pf_project_get_organ (self, i)));
  g_variant_dict_insert_value (record, "organs", g_variant_builder_end (&organs));
  pf_project_encode_head (self, folder, record);
  return pf_container_write (path, g_variant_dict_end (record), revision, error);
}
