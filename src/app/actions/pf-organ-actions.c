/* Commands on the active organ and its template, and on how organs hold together. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "app/actions/pf-actions.h"
#include "app/dialogs/pf-ask.h"
#include "app/dialogs/pf-choice-list.h"
#include "core/mesh/pf-surface-ops.h"
#include "core/project/pf-attach.h"

typedef struct {
  PfWorkbench *bench; /* not for the worker */
  PfOrgan *organ;
  PfSurface *finer;
} Subdividing;

typedef struct {
  PfWorkbench *bench;
  PfChoiceList *list;
} BoneQuestion;

static guint
get_id (PfWorkbench *bench)
{
  return pf_workbench_has_organ (bench) ? pf_workbench_get_organ (bench)->id : 0;
}

static GVariant *
get_active (PfWorkbench *bench)
{
  return g_variant_new_uint32 (get_id (bench));
}

static void
set_active (PfWorkbench *bench, GVariant *id)
{
  pf_workspace_set_organ (bench->workspace, g_variant_get_uint32 (id));
}

static void
next_organ (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  const PfProject *project = pf_workbench_get_project (bench);
  guint index = 0;

  g_ptr_array_find (project->organs, pf_workbench_get_organ (bench), &index);
  index = (index + 1) % project->organs->len;
  pf_workspace_set_organ (bench->workspace, pf_project_get_organ (project, index)->id);
}

static void
rename_organ (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_ask_for_name (bench->window, _("Rename Organ"), pf_workbench_get_organ (bench)->name,
                                     "rename-organ-to");
}

static void
rename_organ_to (PfWorkbench *bench, GVariant *parameter)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  PfOrgan *organ = pf_project_edit_organ (edited, get_id (bench));

  g_free (organ->name);
  organ->name = g_strstrip (g_variant_dup_string (parameter, NULL));
  if (organ->name[0] != '\0')
    pf_workbench_commit (bench, edited, _("Rename Organ"));
}

static void
color_organ (PfWorkbench *bench, GVariant *parameter)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  const char *text;
  GdkRGBA color;
  PfOrgan *organ;
  guint id;

  g_variant_get (parameter, "(u&s)", &id, &text);
  organ = pf_project_edit_organ (edited, id);
  if (organ == NULL || !gdk_rgba_parse (&color, text))
    return;
  organ->color[0] = color.red;
  organ->color[1] = color.green;
  organ->color[2] = color.blue;
  pf_workbench_commit (bench, edited, _("Change Colour"));
}

static void
toggle_visible (PfWorkbench *bench, GVariant *id)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  PfOrgan *organ = pf_project_edit_organ (edited, g_variant_get_uint32 (id));

  if (organ == NULL)
    return;
  organ->visible = !organ->visible;
  pf_workbench_commit (bench, edited, organ->visible ? _("Show Organ") : _("Hide Organ"));
}

static void
delete_organ (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);

  pf_project_remove_organ (edited, get_id (bench));
  pf_workbench_commit (bench, edited, _("Delete Organ"));
}

static void
mirror (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);

  pf_project_mirror_organ (edited, get_id (bench));
  pf_workbench_commit (bench, edited, _("Mirror Template"));
}

static gboolean
subdivide_surface (gpointer data, const PfProgress *progress, GError **error)
{
  Subdividing *self = data;

  self->finer = pf_surface_subdivide (self->organ->surface, error);
  return self->finer != NULL && pf_progress_update (progress, 1, error);
}

static void
finish_subdividing (gpointer data, const GError *error)
{
  Subdividing *self = data;
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (self->bench);
  const PfOrgan *organ = pf_project_find_organ (edited, self->organ->id);

  if (error != NULL || organ == NULL || organ->surface != self->organ->surface)
    return;
  pf_project_set_template (edited, organ->id, self->finer);
  pf_workbench_commit (self->bench, edited, _("Subdivide Template"));
}

static void
free_subdividing (gpointer data)
{
  Subdividing *self = data;

  pf_organ_unref (self->organ);
  g_clear_pointer (&self->finer, pf_surface_unref);
  g_free (self);
}

static void
subdivide (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  const PfTask task = { _("Subdividing…"), _("Could Not Subdivide the Template"),
                                               subdivide_surface, finish_subdividing,
                                               free_subdividing };
  const Subdividing self = { bench, pf_organ_ref (pf_workbench_get_organ (bench)), NULL };

  pf_tasks_start (bench->tasks, &task, g_memdup2 (&self, sizeof self));
}

/* Attachments by nearness */

static gboolean
is_among (guint id, const guint *ids, gsize n)
{
  for (gsize i = 0; i < n; i++)
    if (ids[i] == id)
      return TRUE;
  return FALSE;
}

static void
attach (PfWorkbench *bench, GVariant *parameter, gboolean all)
{
  const PfProject *project = pf_workbench_get_project (bench);
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  g_autoptr (GError) error = NULL;
  gsize n_bones;
  const guint *bones = g_variant_get_fixed_array (parameter, &n_bones, sizeof (guint));
  int total = 0;

  for (gsize i = 0; i < n_bones; i++)
    if (pf_project_find_organ (project, bones[i]) == NULL)
      return;
  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);

    if (organ->fixed || is_among (organ->id, bones, n_bones) ||
        (!all && organ->id != get_id (bench)))
      continue;
    g_clear_error (&error);
    int made = pf_project_attach_by_nearness (edited, organ->id, bones, (int) n_bones, 0, &error);
    total += MAX (made, 0);
  }
  if (total > 0) {
    pf_workbench_commit (bench, edited, _("Attach to Bones"));
    pf_workspace_tell (bench->workspace,
                       ngettext ("Made %d attachment", "Made %d attachments", total), total);
  } else if (error != NULL) {
    pf_tasks_report (bench->tasks, _("Could Not Attach"), error);
  }
}

static void
attach_to (PfWorkbench *bench, GVariant *bones)
{
  attach (bench, bones, FALSE);
}

static void
attach_all_to (PfWorkbench *bench, GVariant *bones)
{
  attach (bench, bones, TRUE);
}

static void
on_bones_chosen (const char *answer, gpointer data)
{
  BoneQuestion *question = data;
  g_autoptr (GArray) ids = pf_choice_list_dup_ticked (question->list);

  if (!g_str_equal (answer, "cancel") && ids->len > 0)
    g_action_group_activate_action (
      G_ACTION_GROUP (question->bench->window), answer,
      g_variant_new_fixed_array (G_VARIANT_TYPE_UINT32, ids->data, ids->len, sizeof (guint)));
}

static gboolean
serves_as_bone (const PfProject *project, const PfOrgan *organ)
{
  for (guint i = 0; i < project->organs->len; i++)
    if (pf_organ_follows (pf_project_get_organ (project, i), organ->id))
      return TRUE;
  return organ->fixed || project->organs->len == 2;
}

static void
ask_for_bones (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  const PfProject *project = pf_workbench_get_project (bench);
  const BoneQuestion data = { bench, pf_choice_list_new (TRUE) };
  const PfQuestion question = {
    .heading =
      _("Which Organs Are Bones?"),
         .body =
           _("A muscle is attached wherever its template touches a bone’s, so the templates must "
              "share one frame. The attachments then follow the bones’ fits."),
              .answers = { pf_answer_cancel (),
                           { "attach-all-to", _("Attach A_ll Others"), ADW_RESPONSE_DEFAULT },
                             { "attach-to", _("_Attach This Organ"), ADW_RESPONSE_SUGGESTED } },
                           .extra = GTK_WIDGET (data.list),
                           .on_answer = on_bones_chosen,
                           .data = g_memdup2 (&data, sizeof data),
                           .free_data = g_free,
              };

  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);
    const PfChoice choice = { .value = (int) organ->id,
                              .title = organ->name,
                              .ticked = serves_as_bone (project, organ) };

    if (organ->id != get_id (bench))
      pf_choice_list_add (data.list, &choice);
  }
  pf_ask (bench->window, &question);
}

static gboolean
can_attach (PfWorkbench *bench)
{
  return pf_workbench_has_organs (bench) && pf_workbench_has_fittable_organ (bench);
}

static GVariant *
get_fixed (PfWorkbench *bench)
{
  return g_variant_new_boolean (pf_workbench_has_organ (bench) &&
                                pf_workbench_get_organ (bench)->fixed);
}

static void
set_fixed (PfWorkbench *bench, GVariant *state)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);

  pf_project_edit_organ (edited, get_id (bench))->fixed = g_variant_get_boolean (state);
  pf_project_set_result (edited, get_id (bench), NULL);
  pf_workbench_commit (bench, edited, _("Fix in Place"));
}

void
pf_add_organ_actions (PfActions *actions)
{
  static const PfAction commands[] = {
    { "organ", "u", set_active, pf_workbench_has_organ, get_active },
    { "next-organ", NULL, next_organ, pf_workbench_has_organs, NULL },
    { "rename-organ", NULL, rename_organ, pf_workbench_has_organ, NULL },
    { "rename-organ-to", "s", rename_organ_to, pf_workbench_has_organ, NULL },
    { "color-organ", "(us)", color_organ, NULL, NULL },
    { "toggle-organ", "u", toggle_visible, NULL, NULL },
    { "fix-organ", NULL, set_fixed, pf_workbench_has_organ, get_fixed },
    { "delete-organ", NULL, delete_organ, pf_workbench_has_organ, NULL },
    { "mirror", NULL, mirror, pf_workbench_has_fittable_organ, NULL },
    { "subdivide", NULL, subdivide, pf_workbench_has_fittable_organ, NULL },
    { "attach", NULL, ask_for_bones, can_attach, NULL },
    { "attach-to", "au", attach_to, can_attach, NULL },
    { "attach-all-to", "au", attach_all_to, pf_workbench_has_organs, NULL },
  };

  pf_actions_add (actions, commands, G_N_ELEMENTS (commands));
}
