/* Finds the program's own files, whether it is installed or runs from its build folder. */
#include "app/pf-installation.h"

#include "config.h"

/* The folder @name of the build tree that holds this program, or NULL where it is installed. */
static char *
dup_build_folder (const char *name)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = program != NULL ? g_path_get_dirname (program) : NULL;

  /* The programs are built in src/app and in src/app/cli. */
  const char *const ways_up[] = { "../..", "../../.." };
  for (gsize i = 0; folder != NULL && i < G_N_ELEMENTS (ways_up); i++) {
    g_autofree char *root = g_canonicalize_filename (ways_up[i], folder);
    g_autofree char *sign = g_build_filename (root, "build.ninja", NULL);

    if (g_file_test (sign, G_FILE_TEST_EXISTS))
      return g_build_filename (root, name, NULL);
  }
  return NULL;
}

char *
pf_installation_dup_locale_folder (void)
{
  char *folder = dup_build_folder ("po");

  return folder != NULL ? folder : g_strdup (PF_LOCALE_DIR);
}

GSettings *
pf_installation_new_settings (void)
{
  g_autofree char *folder = dup_build_folder ("data");
  g_autoptr (GSettingsSchema) schema = NULL;
  GSettingsSchemaSource *source = NULL;

  if (folder != NULL)
    source = g_settings_schema_source_new_from_directory (folder, NULL, FALSE, NULL);
  if (source == NULL)
    return g_settings_new (PF_APP_ID);

  schema = g_settings_schema_source_lookup (source, PF_APP_ID, FALSE);
  g_settings_schema_source_unref (source);
  return g_settings_new_full (schema, NULL, NULL);
}
