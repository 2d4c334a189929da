/* The projects that were opened or saved last. They are kept as addresses, which are text even
 * where a file's name is not. */
#include "app/files/pf-recent.h"

#define MAX_RECENT 8

void
pf_recent_add (GSettings *settings, const char *path)
{
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  g_auto (GStrv) old = g_settings_get_strv (settings, "recent-projects");
  const char *uris[MAX_RECENT + 1] = { uri };
  int n = 1;

  if (uri == NULL || !g_settings_get_boolean (settings, "remember-recent"))
    return;
  for (int i = 0; old[i] != NULL && n < MAX_RECENT; i++)
    if (!g_str_equal (old[i], uri))
      uris[n++] = old[i];
  g_settings_set_strv (settings, "recent-projects", uris);
}

GStrv
pf_recent_dup_paths (GSettings *settings)
{
  g_auto (GStrv) uris = g_settings_get_strv (settings, "recent-projects");
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();

  for (int i = 0; uris[i] != NULL; i++) {
    g_autofree char *path = g_filename_from_uri (uris[i], NULL, NULL);

    if (path != NULL && g_file_test (path, G_FILE_TEST_EXISTS))
      g_strv_builder_add (paths, path);
  }
  return g_strv_builder_end (paths);
}
