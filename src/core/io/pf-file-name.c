/* The names of files: making them, taking them apart, and following one file's to another. */
#include <string.h>

#include "core/io/pf-file.h"
#include "core/pf-limits.h"

#define MAX_NAME_BYTES 100 /* two such names and a suffix fit any file system */

char *
pf_file_make_safe_name (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  GString *name = g_string_new (NULL);
  gboolean gap = FALSE;

  for (const char *at = valid; *at != '\0' && name->len < MAX_NAME_BYTES;
       at = g_utf8_next_char (at)) {
    gunichar letter = g_utf8_get_char (at);
    gboolean may_start = g_unichar_isalnum (letter) || letter == '_';
    gboolean may_follow = letter == '-' || letter == '.' || g_unichar_ismark (letter);

    if (!may_start && !(may_follow && name->len > 0)) {
      gap = name->len > 0;
      continue;
    }
    if (gap)
      g_string_append_c (name, '_');
    gap = FALSE;
    g_string_append_unichar (name, letter);
  }
  if (name->len == 0)
    g_string_append (name, "unnamed");
  return g_string_free (name, FALSE);
}

gboolean
pf_file_has_suffix (const char *path, const char *suffix)
{
  gsize length = strlen (path);
  gsize n = strlen (suffix);

  return length > n && path[length - n - 1] == '.' &&
         g_ascii_strcasecmp (path + length - n, suffix) == 0;
}

char *
pf_file_strip_suffix (const char *path)
{
  const char *dot = strrchr (path, '.');

  if (dot == NULL || strchr (dot, '/') != NULL)
    return g_strdup (path);
  return g_strndup (path, dot - path);
}

static char *
find_in_any_case (const char *folder, const char *name)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *entry;

  for (int n = 0; dir != NULL && n < PF_MAX_FILES && (entry = g_dir_read_name (dir)) != NULL; n++)
    if (g_ascii_strcasecmp (entry, name) == 0)
      return g_build_filename (folder, entry, NULL);
  return NULL;
}

char *
pf_file_find_companion (const char *path, const char *name)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *slashed = g_strdelimit (g_strdup (name), "\\", '/');
  g_autofree char *last_part = g_path_get_basename (slashed);
  g_autofree char *as_written =
    g_path_is_absolute (slashed) ? g_strdup (slashed) : g_build_filename (folder, slashed, NULL);
  g_autofree char *beside = g_build_filename (folder, last_part, NULL);

  if (g_file_test (as_written, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&as_written);
  if (g_file_test (beside, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&beside);
  return find_in_any_case (folder, last_part);
}
