/* Finds the program's own files, whether it is installed, under any prefix, or runs from its build
 * folder. */
#include "app/pf-installation.h"

#include "config.h"

#include <libintl.h>
#include <locale.h>

static gboolean
holds (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

/* The folder @in_build of the build tree that holds this program, or else the folder @in_prefix of
 * the prefix that it is installed in. NULL where there is neither. */
static char *
dup_own_folder (const char *in_build, const char *in_prefix)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  if (program == NULL)
    return NULL;

  g_autofree char *folder = g_path_get_dirname (program);
  g_autofree char *prefix = g_path_get_dirname (folder);
  if (holds (prefix, in_prefix))
    return g_build_filename (prefix, in_prefix, NULL);

  /* The programs are built in src/app and in src/app/cli. */
  const char *const ways_up[] = { "../..", "../../.." };
  for (gsize i = 0; i < G_N_ELEMENTS (ways_up); i++) {
    g_autofree char *root = g_canonicalize_filename (ways_up[i], folder);

    if (holds (root, "build.ninja"))
      return g_build_filename (root, in_build, NULL);
  }
  return NULL;
}

void
pf_installation_set_locale (void)
{
  g_autofree char *folder = dup_own_folder ("po", "share/locale");

  setlocale (LC_ALL, "");
  /* Some libraries read and write numbers by the locale, and files must not depend on it. */
  setlocale (LC_NUMERIC, "C");
  /* Where no locale is set, as in many scripts, names with accents are still printed as UTF-8. */
  if (g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");

  bindtextdomain (GETTEXT_PACKAGE, folder != NULL ? folder : PF_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

GSettings *
pf_installation_new_settings (void)
{
  g_autofree char *folder = dup_own_folder ("data", "share/glib-2.0/schemas");
  g_autoptr (GSettingsSchema) schema = NULL;
  GSettingsSchemaSource *source = NULL;

  if (folder != NULL)
    source = g_settings_schema_source_new_from_directory (folder, NULL, FALSE, NULL);
  if (source != NULL) {
    schema = g_settings_schema_source_lookup (source, PF_APP_ID, FALSE);
    g_settings_schema_source_unref (source);
  }
  return schema != NULL ? g_settings_new_full (schema, NULL, NULL) : g_settings_new (PF_APP_ID);
}
