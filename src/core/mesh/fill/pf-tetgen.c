/* TetGen's files, in a private folder, and its process. */
#include "config.h"

#include "core/mesh/fill/pf-tetgen.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>

#include "core/mesh/pf-topology.h"
#include "core/pf-error.h"

/* Coordinates travel as whole numbers, which are quick to write and the same in every locale. The
 * mesher's frame has a spread of 1. */
#define UNITS 1e8

#define WATCH_PERIOD 20 /* ms */

typedef struct {
  GSubprocess *process;
  GCancellable *cancellable;
  gint64 deadline;
  gboolean ended, late;
} Child;

typedef char Folder;

static void
remove_folder (Folder *path)
{
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL) {
    g_autofree char *file = g_build_filename (path, name, NULL);

    g_remove (file);
  }
  g_rmdir (path);
  g_free (path);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Folder, remove_folder)

static gboolean
write_input (const char *folder, const double *points, int n_points, const int *triangles,
             int n_triangles, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "solid.smesh", NULL);
  g_autoptr (GString) text = g_string_new (NULL);
  char line[128];

  g_string_append_printf (text, "%d 3 0 0\n", n_points);
  for (int i = 0; i < n_points; i++) {
    const double *p = points + 3 * i;

    g_snprintf (line, sizeof line, "%d %lld %lld %lld\n", i, llround (p[0] * UNITS),
                llround (p[1] * UNITS), llround (p[2] * UNITS));
    g_string_append (text, line);
  }
  g_string_append_printf (text, "%d 0\n", n_triangles);
  for (const int *v = triangles; v < triangles + 3 * n_triangles; v += 3) {
    g_snprintf (line, sizeof line, "3 %d %d %d\n", v[0], v[1], v[2]);
    g_string_append (text, line);
  }
  g_string_append (text, "0\n0\n");
  return g_file_set_contents_full (path, text->str, text->len, G_FILE_SET_CONTENTS_NONE, 0600,
                                   error);
}

static void
on_ended (G_GNUC_UNUSED GObject *process, G_GNUC_UNUSED GAsyncResult *result, gpointer data)
{
  ((Child *) data)->ended = TRUE;
}

static gboolean
watch (gpointer data)
{
  Child *child = data;

  child->late = g_get_monotonic_time () > child->deadline;
  if (!child->late && !g_cancellable_is_cancelled (child->cancellable))
    return G_SOURCE_CONTINUE;
  g_subprocess_force_exit (child->process);
  return G_SOURCE_REMOVE;
}

/* Returns once the child has ended, by itself or by force. The cancellable is polled, because
 * g_subprocess_wait_async () misses a cancellation that came before it was called. */
static void
wait_for (Child *child)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GSource) timer = g_timeout_source_new (WATCH_PERIOD);

  g_main_context_push_thread_default (context);
  g_source_set_callback (timer, watch, child, NULL);
  g_source_attach (timer, context);
  g_subprocess_wait_async (child->process, NULL, on_ended, child);
  while (!child->ended)
    g_main_context_iteration (context, TRUE);
  g_source_destroy (timer);
  g_main_context_pop_thread_default (context);
}

static gboolean
run (const char *folder, double seconds, GCancellable *cancellable, GError **error)
{
  g_autofree char *program = g_find_program_in_path ("tetgen");
  g_autofree char *input = g_build_filename (folder, "solid.smesh", NULL);

  if (program == NULL) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                 _ ("TetGen is needed to fill the template with tetrahedra, but the program "
                    "“tetgen” was not found. Install the package “tetgen”."));
    return FALSE;
  }

  /* Keep the surface (Y) and every point (J), merge no faces (M), improve nothing (O0), write no
   * faces (F), and be quiet (Q). */
  g_autoptr (GSubprocess) process =
    g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, error,
                      program, "-pYJMFQO0", input, NULL);
  if (process == NULL)
    return FALSE;

  Child child = { process, cancellable,
                  .deadline = g_get_monotonic_time () + seconds * G_USEC_PER_SEC };
  wait_for (&child);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  if (child.late) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
                 _ ("TetGen did not finish within %.0f seconds and was stopped."), seconds);
    return FALSE;
  }
  if (g_subprocess_get_if_signaled (process))
    return pf_fail (error, PF_ERROR_MESHING, _ ("TetGen crashed (%s)."),
                    g_strsignal (g_subprocess_get_term_sig (process)));
  if (!g_subprocess_get_successful (process))
    return pf_fail (error, PF_ERROR_MESHING, _ ("TetGen failed with exit status %d."),
                    g_subprocess_get_exit_status (process));
  return TRUE;
}

/* Reads one of TetGen's tables: a line that starts with the number of rows, and then rows of an
 * index and @width numbers. Returns NULL where it is missing or short. */
static double *
read_table (const char *folder, const char *name, int width, int *n_rows)
{
  g_autofree char *path = g_build_filename (folder, name, NULL), *text = NULL;
  gsize length;
  char *cursor, *end;

  if (!g_file_get_contents (path, &text, &length, NULL))
    return NULL;
  gint64 count = g_ascii_strtoll (text, &cursor, 10);
  if (count <= 0 || (gsize) count > length / (2 * width))
    return NULL;

  g_autofree double *values = g_new (double, count *width);
  for (int row = 0; row < count; row++) {
    cursor = strchr (cursor, '\n');
    for (int k = -1; k < width; k++, cursor = end) {
      if (cursor == NULL)
        return NULL;
      double value = strtol (cursor, &end, 10);
      if (*end == '.' || *end == 'e')
        value = g_ascii_strtod (cursor, &end);
      if (end == cursor || !isfinite (value))
        return NULL;
      if (k >= 0)
        values[row * width + k] = value;
    }
  }
  *n_rows = count;
  return g_steal_pointer (&values);
}

static PfTetMesh *
read_output (const char *folder, GCancellable *cancellable)
{
  int n_points = 0, n_tets = 0;
  g_autofree double *points = read_table (folder, "solid.1.node", 3, &n_points);
  g_autofree double *corners = read_table (folder, "solid.1.ele", 4, &n_tets);
  g_autofree int *tets = g_new (int, 4 * n_tets);

  if (points == NULL || corners == NULL || g_cancellable_is_cancelled (cancellable))
    return NULL;
  for (int i = 0; i < 4 * n_tets; i++) {
    if (corners[i] < 0 || corners[i] >= n_points)
      return NULL;
    tets[i] = corners[i];
  }
  for (int i = 0; i < 3 * n_points; i++)
    points[i] /= UNITS;
  n_points = pf_drop_unused_points (points, n_points, tets, 4 * n_tets);
  return pf_tet_mesh_new (points, n_points, tets, n_tets);
}

PfTetMesh *
pf_tetgen_fill (const double *points, int n_points, const int *triangles, int n_triangles,
                double seconds, GCancellable *cancellable, GError **error)
{
  g_autoptr (Folder) folder = g_dir_make_tmp ("plastifit-XXXXXX", error);

  if (folder == NULL || !write_input (folder, points, n_points, triangles, n_triangles, error)) {
    g_prefix_error (error, _ ("TetGen’s temporary files could not be written: "));
    return NULL;
  }
  if (!run (folder, seconds, cancellable, error))
    return NULL;

  g_autoptr (PfTetMesh) mesh = read_output (folder, cancellable);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (mesh == NULL || mesh->n_boundary != n_triangles) {
    pf_fail (error, PF_ERROR_MESHING, _ ("TetGen gave no usable mesh."));
    return NULL;
  }
  return g_steal_pointer (&mesh);
}
