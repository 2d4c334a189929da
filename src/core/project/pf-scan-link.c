/* Paths whose names are digests. */
#include "core/project/pf-scan-link.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/pf-limits.h"
#include "core/project/pf-project.h"

#define DIGEST_DIGITS 8

static gboolean
is_digest (const char *name)
{
  return name[0] == '#' && strspn (name + 1, "0123456789abcdef") == DIGEST_DIGITS &&
         name[1 + DIGEST_DIGITS] == '\0';
}

static char *
make_digest (const char *name)
{
  if (is_digest (name))
    return g_strdup (name);

  g_autofree char *sum = g_compute_checksum_for_string (G_CHECKSUM_SHA256, name, -1);
  return g_strdup_printf ("#%.*s", DIGEST_DIGITS, sum);
}

/* Absolute and free of symbolic links, so that ".." means the same however it was reached. */
static char *
make_real (const char *folder)
{
  char *real = realpath (folder, NULL);

  return real != NULL ? real : g_canonicalize_filename (folder, NULL);
}

static GStrv
split_names (const char *absolute)
{
  return g_strsplit (g_path_skip_root (absolute), "/", -1);
}

/* A name stays as it is only in a folder that may be entered but not listed. */
static GStrv
hide_names (const char *const *names)
{
  g_autoptr (GStrvBuilder) hidden = g_strv_builder_new ();
  g_autoptr (GString) folder = g_string_new ("/");

  for (; *names != NULL; names++) {
    gboolean unlisted = access (folder->str, X_OK) == 0 && access (folder->str, R_OK) != 0;
    g_autofree char *name = unlisted ? g_strdup (*names) : make_digest (*names);

    g_strv_builder_add (hidden, name);
    g_string_append_printf (folder, "%s/", *names);
  }
  return g_strv_builder_end (hidden);
}

GStrv
pf_scan_links_new (const char *scan_path, const char *folder)
{
  if (g_str_equal (scan_path, PF_EXAMPLE_SCAN_PATH))
    return g_strsplit (scan_path, " ", 1);

  g_autofree char *parent = g_path_get_dirname (scan_path);
  g_autofree char *real_parent = make_real (parent);
  g_autofree char *name = g_path_get_basename (scan_path);
  g_autofree char *real_scan = g_canonicalize_filename (name, real_parent);
  g_autofree char *real_folder = make_real (folder);
  g_auto (GStrv) to = split_names (real_scan);
  g_auto (GStrv) from = split_names (real_folder);
  g_auto (GStrv) hidden = hide_names ((const char *const *) to);
  GString *relative = g_string_new (".");
  int shared = 0;

  while (from[shared] != NULL && g_strcmp0 (from[shared], to[shared]) == 0)
    shared++;
  for (int i = shared; from[i] != NULL; i++)
    g_string_append (relative, "/..");
  for (int i = shared; to[i] != NULL; i++)
    g_string_append_printf (relative, "/%s", hidden[i]);

  g_autofree char *from_root = g_strjoinv ("/", hidden);
  GStrv links = g_new0 (char *, 3);
  links[0] = g_string_free (relative, FALSE);
  links[1] = g_strconcat ("/", from_root, NULL);
  return links;
}

/* The entry of @folder that has this digest, or else the name as given. */
static char *
reveal_name (const char *folder, const char *name)
{
  g_autoptr (GDir) dir = is_digest (name) ? g_dir_open (folder, 0, NULL) : NULL;
  const char *entry;

  for (int n = 0; dir != NULL && n < PF_MAX_FILES && (entry = g_dir_read_name (dir)) != NULL; n++) {
    g_autofree char *digest = make_digest (entry);

    if (g_str_equal (digest, name))
      return g_strdup (entry);
  }
  return g_strdup (name);
}

static char *
follow_link (const char *link, const char *real_folder)
{
  g_autofree char *absolute = g_canonicalize_filename (link, real_folder);
  g_auto (GStrv) names = g_strsplit (g_path_skip_root (absolute), "/", PF_MAX_NESTING);
  GString *path = g_string_new (NULL);

  for (char **name = names; *name != NULL; name++) {
    g_string_append_c (path, '/');

    g_autofree char *revealed = reveal_name (path->str, *name);
    g_string_append (path, revealed);
  }
  return g_string_free (names[0] != NULL ? path : g_string_assign (path, "/"), FALSE);
}

char *
pf_scan_links_follow (const char *const *links, const char *folder)
{
  if (g_str_equal (links[0], PF_EXAMPLE_SCAN_PATH))
    return g_strdup (links[0]);

  g_autofree char *real_folder = make_real (folder);
  g_autofree char *near = follow_link (links[0], real_folder);
  if (links[1] == NULL || g_file_test (near, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&near);

  /* A missing scan that lay under the project's folder is expected there, wherever that now is. */
  g_autofree char *far = follow_link (links[1], real_folder);
  if (g_file_test (far, G_FILE_TEST_EXISTS) || g_str_has_prefix (links[0], "./.."))
    return g_steal_pointer (&far);
  return g_steal_pointer (&near);
}

char *
pf_scan_link_dup_known_folder (const char *path)
{
  g_auto (GStrv) names = g_strsplit (path, "/", -1);
  g_autoptr (GString) folder = g_string_new (NULL);

  for (char **name = names; *name != NULL; name++) {
    if (is_digest (*name))
      return g_canonicalize_filename (folder->str, NULL);
    g_string_append_printf (folder, "%s/", *name);
  }
  return NULL;
}
