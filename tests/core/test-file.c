/* Reading, atomic writing and the names of files. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/io/pf-file.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"
#include "pf-test-project.h"

static void
assert_content (const char *path, const char *expected)
{
  g_autoptr (GBytes) bytes = pf_file_read (path, NULL);

  g_assert_cmpstr (g_bytes_get_data (bytes, NULL), ==, expected);
}

static void
assert_unreadable (const char *path, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (pf_file_read (path, &error));
  g_assert_true (g_str_has_prefix (error->message, path));
  g_assert_nonnull (strstr (error->message, cause));
}

static int
count_files (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  int count = 0;

  while (g_dir_read_name (dir) != NULL)
    count++;
  return count;
}

static void
test_unreadable (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *path = g_build_filename (folder, "a file", NULL);

  assert_unreadable (folder, "folder");
  assert_unreadable (path, "No such file");
  g_assert_no_errno (mkfifo (path, 0600));
  assert_unreadable (path, "not a regular file");
  g_assert_no_errno (g_unlink (path));
  g_assert_true (pf_file_write (path, "", 0, NULL));
  assert_unreadable (path, "empty");
  g_assert_no_errno (truncate (path, PF_MAX_BYTES + 1));
  assert_unreadable (path, "limit");
}

static void
test_replace (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *path = pf_test_folder_add (folder, "private", "old");
  g_autofree char *link_path = g_build_filename (folder, "link", NULL);
  struct stat status;

  g_assert_no_errno (g_chmod (path, 0600));
  g_assert_no_errno (symlink (path, link_path));
  g_assert_true (pf_file_write (link_path, "new", 3, NULL));
  assert_content (path, "new");
  g_assert_no_errno (stat (path, &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0600);
  g_assert_cmpint (count_files (folder), ==, 2);
}

/* A limit on the size of files stands in for a full disk. */
static void
test_full_disk (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *first = pf_test_folder_add (folder, "first", "old");
  g_autofree char *second = pf_test_folder_add (folder, "second", "old");
  g_autoptr (GError) error = NULL;
  PfFileBatch *batch = pf_file_batch_new ();
  struct rlimit usual;

  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 4, usual.rlim_max });
  gboolean small_fits = pf_file_batch_add (batch, first, "new", 3, NULL);
  gboolean large_fits = pf_file_batch_add (batch, second, "too long", 8, &error);
  setrlimit (RLIMIT_FSIZE, &usual);
  pf_file_batch_free (batch);

  g_assert_true (small_fits && !large_fits);
  g_assert_true (g_str_has_prefix (error->message, second));
  assert_content (first, "old");
  assert_content (second, "old");
  g_assert_cmpint (count_files (folder), ==, 2);
}

static void
test_safe_names (void)
{
  static const char *const cases[][2] = {
    { "Leber (größer)", "Leber_größer" },
    { "../../etc/passwd", "etc_passwd" },
    { "-rf $(x)\n", "rf_x" },
    { "..", "unnamed" },
    { "a\\b\xff.obj", "a_b_.obj" },
    { "肝臓", "肝臓" },
  };
  g_autofree char *long_text = g_strnfill (1000, 'a');
  g_autofree char *shortened = pf_file_make_safe_name (long_text);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *name = pf_file_make_safe_name (cases[i][0]);

    g_assert_cmpstr (name, ==, cases[i][1]);
  }
  g_assert_cmpuint (strlen (shortened), ==, 100);
}

static void
test_companions (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *mesh = pf_test_folder_add (folder, "meshes/a.gltf", "mesh");
  g_autofree char *outside = pf_test_folder_add (folder, "private", "private");
  g_autofree char *beside = pf_test_folder_add (folder, "meshes/Skin.PNG", "image");
  g_autofree char *above = pf_file_find_companion (mesh, "..\\private");
  g_autofree char *moved = pf_file_find_companion (mesh, "D:\\work\\skin.png");

  g_assert_nonnull (above);
  g_assert_cmpstr (moved, ==, beside);
  g_assert_null (pf_file_read_companion (mesh, "../private", NULL));
  g_assert_null (pf_file_read_companion (mesh, outside, NULL));
}

/* The signal for a file that grows past its limit ends the child in the middle of its write. */
static void
test_kill_leaves_no_litter (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *path = pf_test_folder_add (folder, "a", "old");
  int probe = open (folder, O_TMPFILE | O_WRONLY, 0600), status = 0;

  if (probe < 0) {
    g_test_skip ("The file system has no unnamed files.");
    return;
  }
  close (probe);
  if (fork () == 0) {
    signal (SIGXFSZ, SIG_DFL);
    setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
    setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 4, 4 });
    _exit (pf_file_write (path, "much longer", 11, NULL));
  }
  wait (&status);
  g_assert_true (WIFSIGNALED (status));
  assert_content (path, "old");

  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  g_assert_cmpstr (g_dir_read_name (entries), ==, "a");
  g_assert_null (g_dir_read_name (entries));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/file/unreadable", test_unreadable);
  g_test_add_func ("/file/replace", test_replace);
  g_test_add_func ("/file/full-disk", test_full_disk);
  g_test_add_func ("/file/safe-names", test_safe_names);
  g_test_add_func ("/file/companions", test_companions);
  g_test_add_func ("/file/kill-leaves-no-litter", test_kill_leaves_no_litter);
  return g_test_run ();
}
