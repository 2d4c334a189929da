/* A TetGen that is missing, crashes, hangs or writes nonsense, played by shell scripts. */
#include <glib/gstdio.h>

#include "core/mesh/fill/pf-tetgen.h"
#include "core/mesh/pf-mesher.h"
#include "core/pf-error.h"
#include "pf-test-awkward.h"

#define HANG "exec /bin/sleep 1000"

/* Both PATH and TMPDIR, so that anything left behind shows. */
static const char *
get_folder (void)
{
  return g_get_tmp_dir ();
}

static void
install (const char *script)
{
  g_autofree char *path = g_build_filename (get_folder (), "tetgen", NULL);
  g_autofree char *text = g_strdup_printf ("#!/bin/sh\n%s\n", script);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_no_errno (g_chmod (path, 0700));
}

static void
uninstall (void)
{
  g_autofree char *path = g_build_filename (get_folder (), "tetgen", NULL);

  g_remove (path);
  g_autoptr (GDir) dir = g_dir_open (get_folder (), 0, NULL);
  g_assert_null (g_dir_read_name (dir));
}

static void
assert_message (const char *script, const char *words)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new ("coarse");
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, NULL);
  g_autoptr (GError) error = NULL;

  if (script != NULL)
    install (script);
  g_assert_null (pf_solid_fill (solid, 200, NULL, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_MESHING);
  g_assert_nonnull (strstr (error->message, words));
  uninstall ();
}

static void
test_failures (void)
{
  assert_message (NULL, "Install the package");
  assert_message ("kill -KILL $$", "TetGen crashed");
  assert_message ("exit 3", "exit status 3");
  assert_message ("true", "no usable mesh");
  assert_message ("printf '1 3\\n0 0 0 0\\n' > \"${2%.*}.1.node\"\n"
                  "printf '1 4\\n0 0 1 2 3\\n' > \"${2%.*}.1.ele\"",
                  "no usable mesh");
}

static GError *
run_hanging (double seconds, GCancellable *cancellable)
{
  const double points[] = { 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1 };
  GError *error = NULL;

  install (HANG);
  g_assert_null (pf_tetgen_fill (points, 4, pf_tet_faces[0], 4, seconds, cancellable, &error));
  uninstall ();
  return error;
}

static void
test_hang (void)
{
  g_autoptr (GError) error = run_hanging (0.05, NULL);

  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT);
  g_assert_nonnull (strstr (error->message, "did not finish"));
}

static gpointer
cancel_soon (gpointer cancellable)
{
  g_usleep (50000);
  g_cancellable_cancel (cancellable);
  return NULL;
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  GThread *thread = g_thread_new ("cancel", cancel_soon, cancellable);
  g_autoptr (GError) error = run_hanging (1000, cancellable);

  g_thread_join (thread);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  /* It may also be cancelled before TetGen starts. */
  g_autoptr (GError) early = run_hanging (1000, cancellable);
  g_assert_error (early, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  /* GLib reads TMPDIR only once, so it must not be asked before this. */
  g_autofree char *folder = g_build_filename (P_tmpdir, "test-tetgen-XXXXXX", NULL);

  g_assert_nonnull (g_mkdtemp (folder));
  g_setenv ("TMPDIR", folder, TRUE);
  g_setenv ("PATH", folder, TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tetgen/failures", test_failures);
  g_test_add_func ("/tetgen/hang", test_hang);
  g_test_add_func ("/tetgen/cancel", test_cancel);

  int status = g_test_run ();
  g_rmdir (folder);
  return status;
}
