/* Decides when organs are fitted, shows the iterates, and enters the results in the history. */
#include "app/work/pf-fit-controller.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/fit/pf-pose.h"

typedef enum {
  FATE_WANTED,
  FATE_STOPPED,    /* its best iterate is kept */
  FATE_SUPERSEDED, /* nothing of it is kept */
} Fate;

typedef struct {
  PfRunKind kind;
  guint organ;
  gboolean asked; /* by the user, and not by an edit */
} Request;

struct _PfFitController {
  GObject parent_instance;

  PfWorkspace *workspace;
  GSettings *settings;
  PfFitterPool *pool;
  PfReplay *replay;
  PfProject *seen;  /* the project before the change that is being looked at */
  GArray *requests; /* Request, in the order they will run */

  /* The fit that runs. */
  PfJob *job;
  Request request;
  Fate fate;
  GHashTable *unfinished; /* organ id to the PfOrgan that is being fitted */
  PfProject *committed;   /* the project as this fit last left it, or NULL */
  GString *failures;
  guint n_ended;
  PfFitActivity activity;
};

G_DEFINE_FINAL_TYPE (PfFitController, pf_fit_controller, G_TYPE_OBJECT)

static void start_next (PfFitController *self);

static const PfOrgan *
find_organ (PfFitController *self, guint id)
{
  return pf_project_find_organ (pf_workspace_get_project (self->workspace), id);
}

static int
find_request (PfFitController *self, guint organ)
{
  for (guint i = 0; i < self->requests->len; i++)
    if (g_array_index (self->requests, Request, i).organ == organ)
      return (int) i;
  return -1;
}

static void
cancel (PfFitController *self, Fate fate)
{
  if (self->job == NULL || self->fate == FATE_SUPERSEDED)
    return;
  self->fate = fate;
  pf_job_cancel (self->job);
}

/* Results */

static void
commit_result (PfFitController *self, const PfOrgan *fitted, const PfFitResult *result)
{
  const PfProject *project = pf_workspace_get_project (self->workspace);
  g_autoptr (PfProject) edited = pf_project_copy (project);
  gboolean own_step = self->request.asked && project != self->committed;

  if (!pf_project_accept_fit (edited, fitted, result))
    return;
  g_clear_pointer (&self->committed, pf_project_unref);
  self->committed = pf_project_ref (edited);
  pf_document_commit (pf_workspace_get_document (self->workspace), edited,
                      own_step ? PF_EDIT_STEP : PF_EDIT_AMEND,
                      self->request.kind == PF_RUN_ALL ? _ ("Fit All") : _ ("Fit"));
}

static void
commit_markers (PfFitController *self, const PfFitEvent *event)
{
  g_autoptr (PfProject) edited = pf_project_copy (pf_workspace_get_project (self->workspace));
  Request refit = { PF_RUN_LIVE, event->organ->id, FALSE };
  guint n = event->markers->len;

  if (n == 0) {
    pf_workspace_tell (self->workspace,
                       _ ("The scan shows no boundary clearly enough to add markers"));
    return;
  }
  pf_project_set_automatic_markers (edited, event->organ->id, event->markers);
  pf_document_commit (pf_workspace_get_document (self->workspace), edited, PF_EDIT_STEP,
                      _ ("Refine from Scan"));
  pf_workspace_tell (self->workspace,
                     ngettext ("Added %u automatic marker", "Added %u automatic markers", n), n);
  g_array_append_val (self->requests, refit); /* also where live fitting is off */
}

static void
end_organ (PfFitController *self, const PfFitEvent *event)
{
  guint id = event->organ->id;

  self->n_ended++;
  g_hash_table_remove (self->unfinished, GUINT_TO_POINTER (id));
  if (event->kind == PF_FIT_EVENT_RESULT)
    commit_result (self, event->organ, event->result);
  else if (event->kind == PF_FIT_EVENT_MARKERS)
    commit_markers (self, event);
  else if (self->request.kind == PF_RUN_ALL)
    g_string_append_printf (self->failures, "%s: %s\n", event->organ->name, event->error->message);
  else
    g_string_append (self->failures, event->error->message);
  pf_workspace_set_iterate (self->workspace, id, NULL);
}

static void
show_iterate (PfFitController *self, const PfFitEvent *event)
{
  const PfOrgan *organ = find_organ (self, event->organ->id);

  if (organ == NULL || organ->surface != event->organ->surface)
    return;
  g_hash_table_insert (self->unfinished, GUINT_TO_POINTER (organ->id), pf_organ_ref (event->organ));
  self->activity.n_shown++;
  self->activity.fraction = event->result->progress;
  pf_workspace_set_iterate (self->workspace, organ->id, event->result);
}

static guint
count_fittable (const PfProject *project)
{
  guint count = 0;

  for (guint i = 0; i < project->organs->len; i++)
    count += !pf_project_get_organ (project, i)->fixed;
  return count;
}

static void
on_events (const GPtrArray *events, gpointer data)
{
  PfFitController *self = data;

  for (guint i = 0; i < events->len && self->fate != FATE_SUPERSEDED; i++) {
    const PfFitEvent *event = g_ptr_array_index (events, i);
    const PfFitEvent *next = i + 1 < events->len ? g_ptr_array_index (events, i + 1) : NULL;
    gboolean preview = self->request.kind == PF_RUN_PREVIEW && event->result != NULL;

    if (event->result != NULL && event->organ->id == self->request.organ)
      pf_replay_add (self->replay, event->result);
    if (event->kind != PF_FIT_EVENT_ITERATE && !preview)
      end_organ (self, event);
    else if (next == NULL || next->organ != event->organ)
      show_iterate (self, event);
  }
  if (self->request.kind == PF_RUN_ALL)
    self->activity.fraction = (double) self->n_ended / MAX (1, count_fittable (self->seen));
  g_signal_emit_by_name (self, "changed");
}

static void
keep_best_iterates (PfFitController *self)
{
  g_autoptr (GList) organs = g_hash_table_get_values (self->unfinished);

  for (GList *link = organs; link != NULL; link = link->next) {
    const PfOrgan *fitted = link->data;
    const PfFitResult *shown = pf_workspace_get_shown_fit (self->workspace, fitted);

    if (shown != fitted->result)
      commit_result (self, fitted, shown);
  }
}

/* An iterate stays on show while another fit of its organ is on the way, so that the contour does
 * not jump back between the two. */
static gboolean
withdraw_iterate (gpointer id, G_GNUC_UNUSED gpointer organ, gpointer data)
{
  PfFitController *self = data;
  gboolean awaited = self->job != NULL && self->request.organ == GPOINTER_TO_UINT (id);

  if (awaited || find_request (self, GPOINTER_TO_UINT (id)) >= 0 ||
      pf_workspace_get_dragging (self->workspace))
    return FALSE;
  pf_workspace_set_iterate (self->workspace, GPOINTER_TO_UINT (id), NULL);
  return TRUE;
}

static void
tell_failures (PfFitController *self)
{
  const char *causes = g_strchomp (self->failures->str);

  if (!self->request.asked)
    pf_workspace_tell (self->workspace, "%s", causes);
  else if (self->request.kind == PF_RUN_ALL)
    g_signal_emit_by_name (self, "failed", _ ("Some Organs Could Not Be Fitted"), causes);
  else
    g_signal_emit_by_name (self, "failed", _ ("Could Not Fit"), causes);
}

static void
on_end (gpointer data)
{
  PfFitController *self = data;

  if (self->fate == FATE_STOPPED) {
    keep_best_iterates (self);
    g_array_set_size (self->requests, 0);
  }
  if (self->failures->len > 0 && self->request.kind != PF_RUN_PREVIEW)
    tell_failures (self);
  self->job = NULL;
  g_clear_pointer (&self->committed, pf_project_unref);
  start_next (self);
}

/* Scheduling */

static gboolean
needs_live_fit (PfFitController *self, const PfOrgan *organ)
{
  return organ != NULL && !organ->fixed && organ->options.method == PF_METHOD_FAST &&
         (organ->result == NULL || pf_organ_is_stale (organ)) &&
         pf_pose_check_points (organ->points, organ->has_pose, NULL) &&
         pf_fitter_pool_get_meshing (self->pool, organ).error == NULL;
}

static gboolean
can_run (PfFitController *self, const Request *request)
{
  const PfOrgan *organ = find_organ (self, request->organ);

  if (request->kind == PF_RUN_ALL)
    return TRUE;
  if (request->kind == PF_RUN_LIVE)
    return needs_live_fit (self, organ);
  return organ != NULL && !organ->fixed &&
         (request->kind != PF_RUN_REFINE || self->seen->scan != NULL);
}

static void
start (PfFitController *self, Request request)
{
  PfFitRun run = {
    .project = pf_workspace_get_project (self->workspace),
    .organ = request.organ,
    .threads = g_settings_get_int (self->settings, "threads"),
    .on_events = on_events,
    .on_end = on_end,
    .data = self,
  };

  if (request.kind == PF_RUN_LIVE && pf_workspace_get_dragging (self->workspace))
    request.kind = PF_RUN_PREVIEW;
  run.kind = request.kind;
  self->request = request;
  self->fate = FATE_WANTED;
  self->n_ended = 0;
  self->activity = (PfFitActivity){ .kind = request.kind };
  g_string_truncate (self->failures, 0);
  pf_replay_clear (self->replay);
  self->job = pf_fit_run_start (&run, self->pool);
}

static void
start_next (PfFitController *self)
{
  while (self->job == NULL && self->requests->len > 0) {
    Request request = g_array_index (self->requests, Request, 0);

    g_array_remove_index (self->requests, 0);
    if (can_run (self, &request))
      start (self, request);
  }
  if (self->job == NULL || self->request.kind != PF_RUN_ALL)
    g_hash_table_foreach_remove (self->unfinished, withdraw_iterate, self);
  g_signal_emit_by_name (self, "changed");
}

static void
request_live_fit (PfFitController *self, guint organ)
{
  Request request = { PF_RUN_LIVE, organ, FALSE };
  gboolean running = self->job != NULL && self->request.organ == organ;

  /* A preview runs to its end: a drag would otherwise cancel each before it showed anything. */
  if (running && self->request.kind != PF_RUN_PREVIEW && self->request.kind != PF_RUN_ALL)
    cancel (self, FATE_SUPERSEDED);
  if (find_request (self, organ) < 0)
    g_array_append_val (self->requests, request);
}

void
pf_fit_controller_request (PfFitController *self, PfRunKind kind)
{
  const PfOrgan *organ = pf_workspace_get_organ (self->workspace);
  Request request = { kind, organ->id, TRUE };

  if (self->job != NULL && self->request.organ != organ->id && !self->request.asked)
    g_array_append_vals (self->requests, &(Request){ PF_RUN_LIVE, self->request.organ, FALSE }, 1);
  cancel (self, FATE_SUPERSEDED);
  g_array_prepend_val (self->requests, request);
  start_next (self);
}

/* Following the workspace */

static gboolean
is_live (PfFitController *self)
{
  return g_settings_get_boolean (self->settings, "live-fit");
}

static void
prepare_active_organ (PfFitController *self)
{
  const PfOrgan *organ = pf_workspace_get_organ (self->workspace);

  if (organ != NULL && !organ->fixed)
    pf_fitter_pool_obtain (self->pool, organ);
  if (self->job == NULL && !pf_workspace_get_dragging (self->workspace))
    g_hash_table_foreach_remove (self->unfinished, withdraw_iterate, self);
}

static void
follow_organ (PfFitController *self, const PfOrgan *before, const PfOrgan *organ)
{
  gboolean same_template = before != NULL && organ != NULL && before->surface == organ->surface;
  guint id = before != NULL ? before->id : organ->id;

  if (before == organ || (same_template && pf_organ_fits_alike (before, organ)))
    return;
  if (!same_template) {
    if (self->request.organ == id && self->request.kind != PF_RUN_ALL)
      cancel (self, FATE_SUPERSEDED);
    g_hash_table_remove (self->unfinished, GUINT_TO_POINTER (id));
    pf_workspace_set_iterate (self->workspace, id, NULL);
  }
  if (organ != NULL && is_live (self))
    request_live_fit (self, id);
}

static void
on_project_changed (PfFitController *self)
{
  const PfProject *project = pf_workspace_get_project (self->workspace);
  g_autoptr (PfProject) before = self->seen;

  self->seen = pf_project_ref (project);
  pf_replay_leave (self->replay);
  pf_fitter_pool_prune (self->pool, project);
  for (guint i = 0; i < before->organs->len; i++) {
    const PfOrgan *old = pf_project_get_organ (before, i);

    follow_organ (self, old, pf_project_find_organ (project, old->id));
  }
  for (guint i = 0; i < project->organs->len; i++)
    if (pf_project_find_organ (before, pf_project_get_organ (project, i)->id) == NULL)
      follow_organ (self, NULL, pf_project_get_organ (project, i));

  /* With nothing to undo, the project is as it was opened, and stays so until the user acts. */
  if (pf_document_get_undo_label (pf_workspace_get_document (self->workspace)) == NULL)
    g_array_set_size (self->requests, 0);
  prepare_active_organ (self);
  start_next (self);
}

static void
on_project_opened (PfFitController *self)
{
  cancel (self, FATE_SUPERSEDED);
  pf_replay_clear (self->replay);
}

static void
on_drag_changed (PfFitController *self)
{
  g_autoptr (GList) previewed = g_hash_table_get_keys (self->unfinished);

  if (pf_workspace_get_dragging (self->workspace) || !is_live (self))
    return;
  if (self->job != NULL && self->request.kind == PF_RUN_PREVIEW) {
    cancel (self, FATE_SUPERSEDED);
    request_live_fit (self, self->request.organ);
  } else if (self->job == NULL) {
    for (GList *link = previewed; link != NULL; link = link->next)
      request_live_fit (self, GPOINTER_TO_UINT (link->data));
  }
  start_next (self);
}

static void
on_meshed (guint id, gpointer data)
{
  PfFitController *self = data;
  const PfOrgan *organ = find_organ (self, id);
  PfMeshing meshing = pf_fitter_pool_get_meshing (self->pool, organ);

  if (meshing.error != NULL)
    pf_workspace_tell (self->workspace, "%s", meshing.error->message);
  else if (meshing.repairs != NULL && meshing.repairs[0] != NULL && organ->result == NULL)
    pf_workspace_tell (self->workspace, _ ("The template of “%s” was repaired for meshing"),
                       organ->name);
  g_signal_emit_by_name (self, "changed");
}

static void
pf_fit_controller_dispose (GObject *object)
{
  PfFitController *self = PF_FIT_CONTROLLER (object);

  g_clear_pointer (&self->job, pf_job_abandon);
  g_clear_pointer (&self->pool, pf_fitter_pool_free);
  if (self->workspace != NULL)
    g_signal_handlers_disconnect_by_data (self->workspace, self);
  g_clear_object (&self->workspace);
  G_OBJECT_CLASS (pf_fit_controller_parent_class)->dispose (object);
}

static void
pf_fit_controller_finalize (GObject *object)
{
  PfFitController *self = PF_FIT_CONTROLLER (object);

  g_object_unref (self->settings);
  pf_replay_free (self->replay);
  pf_project_unref (self->seen);
  g_clear_pointer (&self->committed, pf_project_unref);
  g_array_unref (self->requests);
  g_hash_table_unref (self->unfinished);
  g_string_free (self->failures, TRUE);
  G_OBJECT_CLASS (pf_fit_controller_parent_class)->finalize (object);
}

static void
pf_fit_controller_class_init (PfFitControllerClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = pf_fit_controller_dispose;
  G_OBJECT_CLASS (klass)->finalize = pf_fit_controller_finalize;
  g_signal_new ("changed", PF_TYPE_FIT_CONTROLLER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("failed", PF_TYPE_FIT_CONTROLLER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void
pf_fit_controller_init (PfFitController *self)
{
  self->pool = pf_fitter_pool_new (on_meshed, self);
  self->requests = g_array_new (FALSE, FALSE, sizeof (Request));
  self->unfinished = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) pf_organ_unref);
  self->failures = g_string_new (NULL);
}

PfFitController *
pf_fit_controller_new (PfWorkspace *workspace, GSettings *settings)
{
  PfFitController *self = g_object_new (PF_TYPE_FIT_CONTROLLER, NULL);

  self->workspace = g_object_ref (workspace);
  self->settings = g_object_ref (settings);
  self->replay = pf_replay_new (workspace);
  self->seen = pf_project_ref (pf_workspace_get_project (workspace));
  g_signal_connect_swapped (workspace, "project-opened", G_CALLBACK (on_project_opened), self);
  g_signal_connect_swapped (workspace, "project-changed", G_CALLBACK (on_project_changed), self);
  g_signal_connect_swapped (workspace, "selection-changed", G_CALLBACK (prepare_active_organ),
                            self);
  g_signal_connect_swapped (workspace, "drag-changed", G_CALLBACK (on_drag_changed), self);
  return self;
}

void
pf_fit_controller_stop (PfFitController *self)
{
  g_array_set_size (self->requests, 0);
  /* The iterates of a refinement rest on markers that the project does not have. */
  cancel (self, self->request.kind == PF_RUN_REFINE ? FATE_SUPERSEDED : FATE_STOPPED);
}

PfFitActivity
pf_fit_controller_get_activity (PfFitController *self)
{
  PfFitActivity activity = self->activity;

  activity.running = self->job != NULL;
  return activity;
}

PfMeshing
pf_fit_controller_get_meshing (PfFitController *self, const PfOrgan *organ)
{
  return pf_fitter_pool_get_meshing (self->pool, organ);
}

PfReplay *
pf_fit_controller_get_replay (PfFitController *self)
{
  return self->replay;
}
