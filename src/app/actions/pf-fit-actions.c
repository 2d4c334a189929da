/* Commands that fit, that set how, and that act on what a fit has found. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "app/actions/pf-actions.h"
#include "app/dialogs/pf-dialogs.h"
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"
#include "core/project/pf-suggest.h"

#define MIN_TETS 100
#define N_SUGGESTIONS 8
#define SAME_PLACE 0.01 /* mm */

static gboolean
is_running (PfWorkbench *bench)
{
  return pf_fit_controller_get_activity (bench->fits).running;
}

static void
fit (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_fit_controller_request (bench->fits, PF_RUN_COLD);
}

static void
fit_all (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_fit_controller_request (bench->fits, PF_RUN_ALL);
}

static void
stop (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_fit_controller_stop (bench->fits);
}

static gboolean
can_refine (PfWorkbench *bench)
{
  return pf_workbench_has_scan (bench) && pf_workbench_has_fittable_organ (bench) &&
         pf_points_count_active (pf_workbench_get_organ (bench)->points, PF_POINT_MARKER) > 0;
}

static void
refine (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_fit_controller_request (bench->fits, PF_RUN_REFINE);
}

static gboolean
can_replay (PfWorkbench *bench)
{
  return pf_replay_get_length (pf_fit_controller_get_replay (bench->fits)) > 1;
}

static GVariant *
get_frame (PfWorkbench *bench)
{
  return g_variant_new_uint32 (pf_replay_get_position (pf_fit_controller_get_replay (bench->fits)));
}

static void
set_frame (PfWorkbench *bench, GVariant *frame)
{
  pf_replay_seek (pf_fit_controller_get_replay (bench->fits), g_variant_get_uint32 (frame));
}

/* Where the views are at one suggestion already, the user wants the one after it. */
static void
suggest (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  const double *crosshair = pf_workspace_get_crosshair (bench->workspace);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) places = pf_organ_suggest (
    pf_workbench_get_organ (bench), pf_workbench_get_project (bench)->scan, N_SUGGESTIONS, &error);
  guint next = 0;

  if (places == NULL || places->len == 0) {
    pf_workspace_tell (bench->workspace, "%s",
                       error != NULL ? error->message : _ ("The organ lies outside the scan"));
    return;
  }
  for (guint i = 0; i < places->len; i++)
    if (pf_vec3_distance (g_array_index (places, PfSuggestion, i).position, crosshair) < SAME_PLACE)
      next = (i + 1) % places->len;

  const PfSuggestion *place = &g_array_index (places, PfSuggestion, next);
  pf_workspace_set_tool (bench->workspace, PF_TOOL_MARKER);
  pf_view_grid_go_to (bench->views, place->position, place->normal);
  if (!bench->suggestion_explained) /* only once, as the message covers part of two views */
    pf_workspace_tell (bench->workspace, _ ("Click the true boundary nearest to the crosshair"));
  bench->suggestion_explained = TRUE;
}

static int
compare_suspicions (gconstpointer a, gconstpointer b)
{
  double first = ((const PfPointFit *) a)->suspicion, second = ((const PfPointFit *) b)->suspicion;

  return (first < second) - (first > second);
}

/* The PfPointFit of the active organ's suspects that are still there, worst first. */
static GArray *
dup_suspects (PfWorkbench *bench)
{
  const PfOrgan *organ = pf_workbench_get_organ (bench);
  GArray *suspects = g_array_new (FALSE, FALSE, sizeof (PfPointFit));

  for (guint i = 0; pf_workbench_has_result (bench) && i < organ->result->points->len; i++) {
    const PfPointFit *point = &g_array_index (organ->result->points, PfPointFit, i);

    if (point->suspect && pf_points_find (organ->points, point->id) >= 0)
      g_array_append_vals (suspects, point, 1);
  }
  g_array_sort (suspects, compare_suspicions);
  return suspects;
}

static gboolean
has_suspects (PfWorkbench *bench)
{
  g_autoptr (GArray) suspects = dup_suspects (bench);

  return suspects->len > 0;
}

static void
step_through_suspects (PfWorkbench *bench, int step)
{
  const GArray *selection = pf_workspace_get_selection (bench->workspace);
  g_autoptr (GArray) suspects = dup_suspects (bench);
  int n = (int) suspects->len;
  int next = step > 0 ? 0 : n - 1;

  for (int i = 0; i < n && selection->len == 1; i++)
    if (g_array_index (suspects, PfPointFit, i).id == g_array_index (selection, guint, 0))
      next = (i + step + n) % n;
  g_action_group_activate_action (
    G_ACTION_GROUP (bench->window), "go-to-point",
    g_variant_new_uint32 (g_array_index (suspects, PfPointFit, next).id));
}

static void
next_suspect (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  step_through_suspects (bench, 1);
}

static void
previous_suspect (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  step_through_suspects (bench, -1);
}

/* Settings */

static gconstpointer
get_organ (PfWorkbench *bench)
{
  return pf_workbench_has_fittable_organ (bench) ? pf_workbench_get_organ (bench) : NULL;
}

static gboolean
check_settings (const PfOrgan *organ, GError **error)
{
  if (organ->n_tets < MIN_TETS || organ->n_tets > PF_MAX_TETS)
    return pf_fail (error, PF_ERROR_INPUT, _ ("The number of tetrahedra must be from %d to %d"),
                    MIN_TETS, PF_MAX_TETS);
  return pf_fit_options_check (&organ->options, error);
}

static void
change_setting (PfWorkbench *bench, const PfMember *member, GVariant *value)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  PfOrgan *organ = pf_project_edit_organ (edited, pf_workbench_get_organ (bench)->id);
  g_autoptr (GError) error = NULL;

  if (!pf_member_set (member, organ, value))
    return;
  if (!check_settings (organ, &error))
    pf_workspace_tell (bench->workspace, "%s", error->message);
  else if (member->type[0] == 'd' || member->type[0] == 'i')
    pf_workbench_commit_adjustment (bench, edited, _ (member->label));
  else
    pf_workbench_commit (bench, edited, _ (member->label));
}

static void
reset_settings (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  g_autoptr (PfProject) edited = pf_workbench_begin_edit (bench);
  PfOrgan *organ = pf_project_edit_organ (edited, pf_workbench_get_organ (bench)->id);

  organ->options = pf_fit_options_default ();
  organ->options.precision = pf_project_guess_precision (edited);
  organ->n_tets = PF_DEFAULT_TETS;
  pf_workbench_commit (bench, edited, _ ("Reset Settings"));
}

static void
show_advanced (PfWorkbench *bench, G_GNUC_UNUSED GVariant *parameter)
{
  pf_show_advanced_settings (bench->window);
}

#define OPTION(member) offsetof (PfOrgan, options.member)

void
pf_add_fit_actions (PfActions *actions)
{
  static const PfAction commands[] = {
    { "fit", NULL, fit, pf_workbench_has_fittable_organ, NULL },
    { "fit-all", NULL, fit_all, pf_workbench_has_organs, NULL },
    { "stop", NULL, stop, is_running, NULL },
    { "refine", NULL, refine, can_refine, NULL },
    { "replay", "u", set_frame, can_replay, get_frame },
    { "suggest", NULL, suggest, pf_workbench_has_result, NULL },
    { "next-suspect", NULL, next_suspect, has_suspects, NULL },
    { "previous-suspect", NULL, previous_suspect, has_suspects, NULL },
    { "advanced", NULL, show_advanced, pf_workbench_has_fittable_organ, NULL },
    { "reset-settings", NULL, reset_settings, pf_workbench_has_fittable_organ, NULL },
  };
  static const char *const methods[] = { "fast", "published", NULL };
  static const char *const materials[] = { "stable-neo-hookean", "st-venant-kirchhoff", NULL };
  static const PfMember members[] = {
    { "precision", "d", OPTION (precision), N_ ("Click Precision"), NULL },
    { "robust", "b", OPTION (robust), N_ ("Discount Stray Points"), NULL },
    { "method", "s", OPTION (method), N_ ("Method"), methods },
    { "material", "s", OPTION (material), N_ ("Material"), materials },
    { "poisson-ratio", "d", OPTION (poisson_ratio), N_ ("Poisson’s Ratio"), NULL },
    { "landmark-precision", "d", OPTION (landmark_precision), N_ ("Landmark Precision"), NULL },
    { "smoothness", "d", OPTION (smoothness), N_ ("Smoothness"), NULL },
    { "attachment-stiffness", "d", OPTION (attachment_stiffness), N_ ("Attachment Stiffness"),
      NULL },
    { "stages", "i", OPTION (stages), N_ ("Stages"), NULL },
    { "max-iterations", "i", OPTION (max_iterations), N_ ("Iteration Limit"), NULL },
    { "alpha", "d", OPTION (alpha), N_ ("Alpha"), NULL },
    { "beta", "d", OPTION (beta), N_ ("Beta"), NULL },
    { "tets", "i", offsetof (PfOrgan, n_tets), N_ ("Tetrahedra"), NULL },
  };
  static const PfRecord settings = { members, G_N_ELEMENTS (members), get_organ, change_setting };

  pf_actions_add (actions, commands, G_N_ELEMENTS (commands));
  pf_actions_add_record (actions, &settings);
}
