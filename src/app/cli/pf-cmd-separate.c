/* plastifit-cli separate: folders that fit wrote, with their organs pushed out of each other. */
#include "app/cli/pf-commands.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "app/cli/pf-fit-folder.h"
#include "app/cli/pf-interrupt.h"
#include "app/cli/pf-load.h"
#include "core/io/pf-text.h"
#include "core/pf-error.h"
#include "core/project/pf-open.h"
#include "core/project/pf-project-file.h"
#include "core/project/pf-project-separate.h"

typedef struct {
  char *name; /* of its folder under --out */
  char *path; /* of its project */
  PfProject *before, *after;
} Input;

static void
clear_input (gpointer data)
{
  Input *self = data;

  g_free (self->name);
  g_free (self->path);
  pf_project_unref (self->before);
  pf_project_unref (self->after);
}

static Input *
get_input (const GArray *inputs, guint index)
{
  return &g_array_index (inputs, Input, index);
}

static gboolean
read_input (Input *self, const char *argument, GError **error)
{
  g_autofree char *absolute = g_canonicalize_filename (argument, NULL);
  gboolean is_folder = g_file_test (argument, G_FILE_TEST_IS_DIR);

  self->name = is_folder ? g_path_get_basename (absolute) : pf_organ_name_from_path (absolute);
  self->path = g_build_filename (argument, is_folder ? PF_FOLDER_PROJECT : NULL, NULL);
  self->before = pf_project_load (self->path, NULL, error);
  if (self->before == NULL)
    return FALSE;
  self->after = pf_project_copy (self->before);
  for (guint i = 0; i < self->before->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (self->before, i);

    pf_load_warn_if_stale (organ);
    pf_load_warn_if_unfitted (organ);
  }
  return TRUE;
}

static gboolean
check_pair (const Input *a, const Input *b, GError **error)
{
  const char *scans[] = { a->before->scan_fingerprint, b->before->scan_fingerprint };

  if (g_str_equal (a->name, b->name))
    return pf_fail (error, PF_ERROR_INPUT,
                    _ ("%s and %s would both be written as “%s”. Rename one of them."), a->path,
                    b->path, a->name);
  if (scans[0] != NULL && scans[1] != NULL && !g_str_equal (scans[0], scans[1]))
    pf_warn (_ ("%s and %s were fitted on different scans."), a->path, b->path);
  return TRUE;
}

static GArray *
read_inputs (const PfCall *call, GError **error)
{
  g_autoptr (GArray) inputs = g_array_new (FALSE, TRUE, sizeof (Input));

  g_array_set_clear_func (inputs, clear_input);
  g_array_set_size (inputs, call->n_arguments);
  for (guint i = 0; i < inputs->len; i++) {
    if (!read_input (get_input (inputs, i), call->arguments[i], error))
      return NULL;
    for (guint k = 0; k < i; k++)
      if (!check_pair (get_input (inputs, k), get_input (inputs, i), error))
        return NULL;
  }
  return g_steal_pointer (&inputs);
}

/* Returns whether any organ, or with @by_folder any folder, has this name. */
static gboolean
mark_organs (const GArray *inputs, const char *name, gboolean by_folder)
{
  gboolean found = FALSE;

  for (guint i = 0; i < inputs->len; i++) {
    const Input *input = get_input (inputs, i);

    for (guint k = 0; k < input->before->organs->len; k++) {
      const PfOrgan *organ = pf_project_get_organ (input->before, k);

      if (g_str_equal (name, by_folder ? input->name : organ->name)) {
        pf_project_edit_organ (input->after, organ->id)->bone = TRUE;
        found = TRUE;
      }
    }
  }
  return found;
}

/* A folder goes first, as organs in other folders may have its name too. */
static gboolean
mark_bone (const GArray *inputs, const char *name, GError **error)
{
  return mark_organs (inputs, name, TRUE) || mark_organs (inputs, name, FALSE) ||
         pf_fail_usage (error, _ ("No organ or folder is called “%s”."), name);
}

static void
show_progress (double fraction, gpointer call)
{
  pf_call_show_progress (call, _ ("Separating"), fraction);
}

static gboolean
separate (PfCall *call, const GArray *inputs, GError **error)
{
  const PfProgress progress = { call->cancellable, show_progress, call };
  g_autofree PfProject **projects = g_new (PfProject *, inputs->len);

  for (guint i = 0; i < inputs->len; i++)
    projects[i] = get_input (inputs, i)->after;

  int n_moved = pf_projects_separate (projects, (int) inputs->len, &progress, error);
  pf_call_end_progress (call);
  if (n_moved == 0)
    pf_call_tell (call, _ ("No organ had to move."));
  return n_moved >= 0;
}

static void
tell_change (const char *folder, const PfOrgan *before, const PfOrgan *after)
{
  const PfFitResult *was = before->result, *is = after->result;

  if (was == is)
    return;

  g_autofree char *place = g_strconcat (folder, "/", after->name, NULL);
  g_autofree char *name = pf_text_flatten (g_str_equal (folder, after->name) ? folder : place);
  for (char **warning = is->warnings; *warning != NULL; warning++)
    if (!g_strv_contains ((const char *const *) was->warnings, *warning))
      pf_warn ("%s: %s", name, *warning);
  g_print (_ ("%s: from %.2f mL to %.2f mL\n"), name, pf_fit_result_get_volume_ml (was),
           pf_fit_result_get_volume_ml (is));
}

static gboolean
write_output (const Input *input, const char *out, GError **error)
{
  g_autofree char *folder = g_build_filename (out, input->name, NULL);

  for (guint i = 0; i < input->before->organs->len; i++)
    tell_change (input->name, pf_project_get_organ (input->before, i),
                 pf_project_get_organ (input->after, i));
  return pf_fit_folder_write (input->after, folder, error);
}

gboolean
pf_cmd_separate (PfCall *call, GError **error)
{
  g_autofree char *out = NULL;
  g_auto (GStrv) bones = NULL;
  const GOptionEntry entries[] = {
    { "out", 'o', 0, G_OPTION_ARG_FILENAME, &out, N_ ("The folder to write to"), "DIR" },
    { "bone", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &bones,
      N_ ("An organ or folder that must not yield; may be repeated"), "NAME" },
    G_OPTION_ENTRY_NULL,
  };

  g_option_context_set_description (
    call->context, _ ("Takes folders that fit wrote, or projects, and writes each under --out by "
                      "its own name.\nOnly tetrahedra near an overlap move, and bones do not."));
  if (!pf_call_parse (call, entries, 1, G_MAXINT, error))
    return FALSE;

  g_autoptr (GArray) inputs = read_inputs (call, error);
  if (inputs == NULL)
    return FALSE;
  for (char **bone = bones; bone != NULL && *bone != NULL; bone++)
    if (!mark_bone (inputs, *bone, error))
      return FALSE;

  G_GNUC_UNUSED g_autoptr (PfInterrupt) interrupt = pf_interrupt_new (call->cancellable);
  if (!pf_prepare_output_folder (out, error) || !separate (call, inputs, error))
    return FALSE;
  for (guint i = 0; i < inputs->len; i++)
    if (!write_output (get_input (inputs, i), out, error))
      return FALSE;
  return TRUE;
}
