/* Writes a project and the files of its organs, the project on a thread of its own. */
#include "app/cli/pf-fit-folder.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "app/cli/pf-call.h"
#include "app/cli/pf-report.h"
#include "core/io/export/pf-writers.h"
#include "core/io/pf-file.h"
#include "core/io/pf-json.h"
#include "core/project/pf-project-export.h"
#include "core/project/pf-project-file.h"

#define SURFACE_NAME "surface.obj"
#define VOLUME_NAME "volume.vtu"

static const char *const result_names[] = { PF_FOLDER_REPORT, SURFACE_NAME, VOLUME_NAME };

typedef struct {
  const PfProject *project;
  const char *folder;
} Saving;

/* Returns a GError, or NULL. */
static gpointer
save_project (gpointer data)
{
  const Saving *saving = data;
  g_autofree char *path = g_build_filename (saving->folder, PF_FOLDER_PROJECT, NULL);
  g_autofree char *kept = NULL;
  GError *error = NULL;

  pf_project_save_derived (saving->project, path, &kept, &error);
  if (kept != NULL)
    pf_warn (_ ("The project in the output folder had been edited, so it was kept as “%s”."), kept);
  return error;
}

/* The report is replaced last, as it marks a finished fit. */
static gboolean
write_organ (const PfProject *project, const PfOrgan *organ, const char *folder, GError **error)
{
  g_autoptr (PfFileBatch) batch = pf_file_batch_new ();
  const PfExportChoices choices = { .organs = &organ->id, .n_organs = 1, .batch = batch };
  g_autofree char *surface_path = g_build_filename (folder, SURFACE_NAME, NULL);
  g_autofree char *volume_path = g_build_filename (folder, VOLUME_NAME, NULL);
  g_autofree char *report_path = g_build_filename (folder, PF_FOLDER_REPORT, NULL);
  g_autoptr (JsonObject) report = pf_report_new (organ);
  g_autofree char *text = pf_json_to_text (report);

  if (!pf_file_make_folder (folder, error) ||
      !pf_project_export (project, &choices, surface_path, error) ||
      !pf_project_export (project, &choices, volume_path, error) ||
      !pf_file_batch_add (batch, report_path, text, strlen (text), error))
    return FALSE;
  /* So that a kill between the renamings leaves no old report beside new meshes. */
  g_unlink (report_path);
  return pf_file_batch_commit (batch, error);
}

static gboolean
holds (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

void
pf_fit_folder_remove_results (const char *folder)
{
  /* Where no fit has written, files of these names are the user's own. */
  if (!holds (folder, PF_FOLDER_REPORT) && !holds (folder, PF_FOLDER_PROJECT))
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (result_names); i++) {
    g_autofree char *path = g_build_filename (folder, result_names[i], NULL);

    g_unlink (path);
  }
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

GPtrArray *
pf_fit_folder_list_organs (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    /* One with a project of its own is another fit's. */
    if (holds (path, PF_FOLDER_REPORT) && !holds (path, PF_FOLDER_PROJECT))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  g_ptr_array_sort (paths, compare_paths);
  return paths;
}

static gboolean
write_organs (const PfProject *project, const char *folder, GError **error)
{
  g_autoptr (GHashTable) taken = pf_names_new ();
  int n_to_fit = 0;

  g_free (pf_names_claim (taken, PF_FOLDER_PROJECT));
  for (gsize i = 0; i < G_N_ELEMENTS (result_names); i++)
    g_free (pf_names_claim (taken, result_names[i]));
  for (guint i = 0; i < project->organs->len; i++)
    n_to_fit += !pf_project_get_organ (project, i)->fixed;
  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);
    g_autofree char *safe = pf_file_make_safe_name (organ->name);
    g_autofree char *name = pf_names_claim (taken, safe);
    g_autofree char *own = g_build_filename (folder, n_to_fit > 1 ? name : NULL, NULL);

    if (organ->fixed)
      continue;
    if (organ->result == NULL)
      pf_fit_folder_remove_results (own);
    else if (!write_organ (project, organ, own, error))
      return FALSE;
  }
  if (n_to_fit > 1 && holds (folder, PF_FOLDER_REPORT))
    pf_fit_folder_remove_results (folder); /* of the project when it had one organ */
  return TRUE;
}

gboolean
pf_fit_folder_write (const PfProject *project, const char *folder, GError **error)
{
  if (!pf_file_make_folder (folder, error))
    return FALSE;

  GThread *thread = g_thread_new ("save", save_project, &(Saving){ project, folder });
  gboolean written = write_organs (project, folder, error);
  g_autoptr (GError) save_error = g_thread_join (thread);

  if (!written || save_error == NULL)
    return written;
  g_propagate_error (error, g_steal_pointer (&save_error));
  return FALSE;
}
