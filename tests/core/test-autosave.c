/* Autosave and recovery, and a process that is killed while it edits, saves and fits. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/project/pf-autosave.h"
#include "core/project/pf-fit-all.h"
#include "core/project/pf-project-file.h"
#include "pf-test-project.h"

#define N_KILLS 100

static guint
count_recoveries (const char *folder)
{
  g_autoptr (GPtrArray) list = pf_recovery_list (folder);

  return list->len;
}

static void
leave_behind (const char *folder, const PfProject *project, const char *path)
{
  g_autoptr (PfAutosave) autosave = pf_autosave_new (folder);

  pf_autosave_update (autosave, project, path, path != NULL ? "revision" : NULL);
}

static void
test_recover (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autoptr (PfProject) project = pf_test_project_new ();
  g_autoptr (PfAutosave) first = pf_autosave_new (folder);
  g_autoptr (PfAutosave) second = pf_autosave_new (folder);
  g_autofree char *path = pf_test_folder_add (folder, "study/a.pfit", "saved");
  g_autoptr (GError) error = NULL;

  project->scan_path = pf_test_folder_add (folder, "ct.nii", "voxels");
  leave_behind (folder, project, path);
  leave_behind (folder, project, NULL);

  g_autoptr (GPtrArray) list = pf_recovery_list (folder);
  g_assert_cmpuint (list->len, ==, 2);

  const PfRecovery *unsaved = list->pdata[0], *saved = list->pdata[1];
  g_assert_null (unsaved->path);
  g_assert_cmpstr (unsaved->organs[1], ==, "muscle é");
  g_assert_cmpuint (unsaved->n_points, ==, 6);
  g_assert_cmpstr (saved->path, ==, path);
  g_assert_cmpstr (saved->revision, ==, "revision");

  g_autoptr (PfProject) recovered = pf_autosave_recover (first, unsaved, NULL);
  pf_test_assert_same_project (recovered, project);
  g_assert_null (pf_autosave_recover (second, unsaved, &error));
  g_assert_nonnull (strstr (error->message, "another window"));
  pf_recovery_discard (unsaved);
  pf_recovery_discard (saved);
  g_assert_cmpuint (count_recoveries (folder), ==, 0);

  /* What was recovered can be recovered again, until it is saved. */
  g_clear_pointer (&first, pf_autosave_free);
  g_assert_cmpuint (count_recoveries (folder), ==, 1);
}

static void
test_names_no_patient (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autoptr (PfProject) project = pf_test_project_new ();
  g_autofree char *path = pf_test_folder_add (folder, "DOE^JANE/DOE.pfit", "saved");

  project->scan_path = pf_test_folder_add (folder, "DOE^JANE/DOE.nii", "voxels");
  leave_behind (folder, project, path);
  g_assert_no_errno (g_unlink (path));

  g_autoptr (GPtrArray) list = pf_recovery_list (folder);
  const PfRecovery *recovery = list->pdata[0];
  g_autofree char *index_path = g_build_filename (recovery->slot, "index", NULL);
  g_autofree char *index = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (index_path, &index, &size, NULL));
  g_assert_null (memmem (index, size, "DOE", 3));
  g_assert_null (recovery->path);
  g_assert_cmpuint (recovery->n_points, ==, 6);
}

static void
test_live_and_cleared (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autoptr (PfProject) project = pf_test_project_new ();
  g_autoptr (PfAutosave) autosave = pf_autosave_new (folder);

  pf_autosave_update (autosave, project, NULL, NULL);
  g_assert_true (pf_autosave_flush (autosave, NULL));
  g_assert_cmpuint (count_recoveries (folder), ==, 0);
  pf_autosave_update (autosave, project, NULL, NULL);
  pf_autosave_clear (autosave);
  g_clear_pointer (&autosave, pf_autosave_free);

  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_assert_null (g_dir_read_name (dir));
}

/* The names of the files in the one slot of a folder. */
static GHashTable *
list_slot (const char *folder)
{
  GHashTable *names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GDir) slots = g_dir_open (folder, 0, NULL);
  const char *name = g_dir_read_name (slots);
  g_autofree char *slot = g_build_filename (folder, name, NULL);
  g_autoptr (GDir) dir = name != NULL ? g_dir_open (slot, 0, NULL) : NULL;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    g_hash_table_add (names, g_strdup (name));
  return names;
}

static void
test_writes_only_changes (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autoptr (PfProject) project = pf_test_project_new ();
  g_autoptr (PfProject) edited = pf_project_copy (project);
  g_autoptr (PfAutosave) autosave = pf_autosave_new (folder);
  g_autoptr (GHashTable) before = NULL;

  /* It writes by itself, with no flush. */
  pf_autosave_update (autosave, project, NULL, NULL);
  while (before == NULL || !g_hash_table_contains (before, "index")) {
    g_usleep (20 * G_TIME_SPAN_MILLISECOND);
    g_clear_pointer (&before, g_hash_table_unref);
    before = list_slot (folder);
  }
  pf_project_remove_point (edited, 4);
  pf_autosave_update (autosave, edited, NULL, NULL);
  g_assert_true (pf_autosave_flush (autosave, NULL));

  g_autoptr (GHashTable) after = list_slot (folder);
  g_autoptr (GList) names = g_hash_table_get_keys (after);
  int n_new = 0;
  for (const GList *link = names; link != NULL; link = link->next)
    n_new += !g_hash_table_contains (before, link->data);
  g_assert_cmpint (n_new, ==, 1);
  g_assert_cmpuint (g_hash_table_size (after), ==, 4);
}

static void
test_failure_is_told_once (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *blocked = pf_test_folder_add (folder, "recovery", "a file");
  g_autoptr (PfProject) project = pf_test_project_new ();
  g_autoptr (PfAutosave) autosave = pf_autosave_new (blocked);

  for (int attempt = 0; attempt < 2; attempt++) {
    pf_autosave_update (autosave, project, NULL, NULL);
    g_assert_false (pf_autosave_flush (autosave, NULL));

    g_autoptr (GError) error = pf_autosave_take_error (autosave);
    g_assert_true ((error != NULL) == (attempt == 0));
  }
  g_assert_no_errno (g_unlink (blocked));
  pf_autosave_update (autosave, project, NULL, NULL);
  g_assert_true (pf_autosave_flush (autosave, NULL));
}

static void
test_failure_is_tried_again (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *blocked = pf_test_folder_add (folder, "recovery", "a file");
  g_autoptr (PfProject) project = pf_test_project_new ();
  PfAutosave *autosave = pf_autosave_new (blocked);

  pf_autosave_update (autosave, project, NULL, NULL);
  g_assert_false (pf_autosave_flush (autosave, NULL));
  g_assert_no_errno (g_unlink (blocked));
  while (!g_file_test (blocked, G_FILE_TEST_IS_DIR))
    g_usleep (G_USEC_PER_SEC / 20);
  pf_autosave_free (autosave);

  g_autoptr (GPtrArray) found = pf_recovery_list (blocked);
  g_assert_cmpuint (found->len, ==, 1);
}

/* A box with landmarks that double it. */
static PfProject *
new_box_project (void)
{
  g_autoptr (PfSurface) box = pf_test_tet_box_new ((double[]){ 0, 0, 0 }, (double[]){ 40, 20, 20 });
  PfProject *project = pf_project_new ();
  guint organ = pf_project_add_organ (project, "box", box)->id;

  for (int v = 0; v < box->n_vertices; v += 7) {
    const double *place = box->positions + 3 * v;

    pf_project_add_point (project, organ, PF_POINT_LANDMARK, NULL,
                          (double[]){ 2 * place[0], 2 * place[1], 2 * place[2] }, place);
  }
  return project;
}

typedef struct {
  PfProject *project;
  GAsyncQueue *fitted;
} Fitting;

G_NORETURN static gpointer
fit_for_ever (gpointer data)
{
  const Fitting *fitting = data;

  for (;;)
    g_async_queue_push (
      fitting->fitted,
      pf_project_fit_all (fitting->project, &(PfFitAll){ .threads = 1 }, NULL, NULL));
}

/* What the victim has been told is on disk, as the next id of each state. */
typedef struct {
  guint saved, autosaved;
} Promise;

G_NORETURN static void
work_until_killed (const char *folder, const char *path, int pipe_end)
{
  char *revision = NULL;
  PfProject *project = pf_project_load (path, &revision, NULL);
  PfAutosave *autosave = pf_autosave_new (folder);
  Fitting fitting = { new_box_project (), g_async_queue_new () };
  Promise promise = { .saved = project->next_id };

  g_thread_new ("fit", fit_for_ever, &fitting);
  for (int step = 0;; step++) {
    g_autoptr (PfProject) before = project;
    g_autoptr (PfProject) fitted = g_async_queue_try_pop (fitting.fitted);

    project = pf_project_copy (before);
    pf_project_add_point (project, 1, PF_POINT_MARKER, NULL, (double[]){ step, 0, 0 }, NULL);
    if (fitted != NULL)
      pf_project_set_result (project, 1, pf_project_find_organ (fitted, 1)->result);
    pf_autosave_update (autosave, project, path, revision);
    g_assert_true (pf_autosave_flush (autosave, NULL));
    promise.autosaved = project->next_id;
    if (step % 2 == 1) {
      g_assert_true (pf_project_save (project, path, &revision, NULL));
      promise.saved = project->next_id;
    }
    g_assert_cmpint (write (pipe_end, &promise, sizeof promise), ==, sizeof promise);
  }
}

/* Kills a victim at a random moment after its first edit, and returns its last promise. */
static Promise
kill_victim (const char *folder, const char *path)
{
  Promise promise = { 0 };
  int ends[2], status;

  g_assert_no_errno (pipe (ends));

  pid_t victim = fork ();
  g_assert_cmpint (victim, >=, 0);
  if (victim == 0) {
    close (ends[0]);
    work_until_killed (folder, path, ends[1]);
  }
  close (ends[1]);
  g_assert_cmpint (read (ends[0], &promise, sizeof promise), ==, sizeof promise);
  g_assert_cmpuint (count_recoveries (folder), ==, 0);
  g_usleep (g_test_rand_int_range (0, 20 * G_TIME_SPAN_MILLISECOND));
  kill (victim, SIGKILL);
  g_assert_cmpint (waitpid (victim, &status, 0), ==, victim);
  g_assert_true (WIFSIGNALED (status) && WTERMSIG (status) == SIGKILL);
  while (read (ends[0], &promise, sizeof promise) > 0)
    continue;
  close (ends[0]);
  return promise;
}

static void
assert_whole (const PfProject *project, guint promised)
{
  g_assert_nonnull (project);
  g_assert_cmpuint (project->next_id, >=, promised);
  g_assert_cmpuint (pf_project_get_organ (project, 0)->points->len, ==, project->next_id - 2);
}

static void
test_kills (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *path = g_build_filename (folder, "work.pfit", NULL);
  g_autoptr (PfProject) first = new_box_project ();

  g_assert_true (pf_project_save (first, path, NULL, NULL));
  for (int round = 0; round < N_KILLS; round++) {
    Promise promise = kill_victim (folder, path);
    g_autoptr (PfProject) saved = pf_project_load (path, NULL, NULL);
    g_autoptr (GPtrArray) list = pf_recovery_list (folder);
    g_autoptr (PfAutosave) autosave = pf_autosave_new (folder);

    assert_whole (saved, promise.saved);
    g_assert_cmpuint (list->len, ==, 1);

    g_autoptr (PfProject) recovered = pf_autosave_recover (autosave, list->pdata[0], NULL);
    assert_whole (recovered, promise.autosaved);
    pf_autosave_clear (autosave);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/autosave/recover", test_recover);
  g_test_add_func ("/autosave/names-no-patient", test_names_no_patient);
  g_test_add_func ("/autosave/live-and-cleared", test_live_and_cleared);
  g_test_add_func ("/autosave/writes-only-changes", test_writes_only_changes);
  g_test_add_func ("/autosave/failure-is-told-once", test_failure_is_told_once);
  g_test_add_func ("/autosave/failure-is-tried-again", test_failure_is_tried_again);
  g_test_add_func ("/autosave/kills", test_kills);
  return g_test_run ();
}
