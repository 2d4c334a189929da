/* Undo and redo, as a list of the project's states. States share whatever did not change. */
#include "core/project/pf-document.h"

/* A fit holds megabytes, and live fitting makes one at each click. So states further back than
 * this keep their points but let go of the results that have since been replaced. */
#define STEPS_WITH_RESULTS 50

typedef struct {
  PfProject *project;
  char *label; /* of the edit that led here; NULL in the first state */
} State;

struct _PfDocument {
  GObject parent_instance;

  GArray *states; /* State; never empty */
  guint current;
  GArray *displaced; /* the states to redo that the last step took the place of */
  PfProject *saved;
};

G_DEFINE_FINAL_TYPE (PfDocument, pf_document, G_TYPE_OBJECT)

static State *
get_state (PfDocument *self, guint index)
{
  return &g_array_index (self->states, State, index);
}

static void
clear_state (gpointer data)
{
  State *state = data;

  pf_project_unref (state->project);
  g_free (state->label);
}

static GArray *
new_states (void)
{
  GArray *states = g_array_new (FALSE, FALSE, sizeof (State));

  g_array_set_clear_func (states, clear_state);
  return states;
}

/* Moves the states from @first on to the end of another list. */
static void
move_states (GArray *from, guint first, GArray *to)
{
  for (guint i = first; i < from->len; i++) {
    g_array_append_val (to, g_array_index (from, State, i));
    g_array_index (from, State, i) = (State){ 0 };
  }
  g_array_set_size (from, first);
}

static void
replace_project (PfProject **slot, const PfProject *project)
{
  G_GNUC_UNUSED g_autoptr (PfProject) old = *slot;

  *slot = pf_project_ref (project);
}

static void
pf_document_finalize (GObject *object)
{
  PfDocument *self = PF_DOCUMENT (object);

  g_array_unref (self->states);
  g_array_unref (self->displaced);
  pf_project_unref (self->saved);
  G_OBJECT_CLASS (pf_document_parent_class)->finalize (object);
}

static void
pf_document_class_init (PfDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = pf_document_finalize;
  g_signal_new ("changed", PF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
pf_document_init (PfDocument *self)
{
  State first = { .project = pf_project_new () };

  self->states = new_states ();
  self->displaced = new_states ();
  g_array_append_val (self->states, first);
  self->saved = pf_project_ref (first.project);
}

PfDocument *
pf_document_new (void)
{
  return g_object_new (PF_TYPE_DOCUMENT, NULL);
}

const PfProject *
pf_document_get_project (PfDocument *self)
{
  return get_state (self, self->current)->project;
}

void
pf_document_reset (PfDocument *self, const PfProject *project)
{
  replace_project (&self->saved, project);
  replace_project (&get_state (self, 0)->project, project);
  g_array_set_size (self->states, 1);
  g_array_set_size (self->displaced, 0);
  self->current = 0;
  g_signal_emit_by_name (self, "changed");
}

/* Gives a state the results of the one before it, in place of newer ones. They then count as
 * stale, and the first state, which is the project as it was opened, stays whole. */
static void
release_results (PfDocument *self, guint index)
{
  const PfProject *before = get_state (self, index - 1)->project;
  g_autoptr (PfProject) lean = pf_project_copy (get_state (self, index)->project);

  for (guint i = 0; i < lean->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (lean, i);
    const PfOrgan *older = pf_project_find_organ (before, organ->id);
    const PfOrgan *now = pf_project_find_organ (pf_document_get_project (self), organ->id);

    if (older == NULL || older->result == NULL || older->surface != organ->surface ||
        organ->result == NULL || organ->result == older->result ||
        (now != NULL && now->result == organ->result))
      continue;

    PfOrgan *edited = pf_project_edit_organ (lean, organ->id);
    pf_fit_result_unref (edited->result);
    edited->result = pf_fit_result_ref (older->result);
    edited->fitted_from = older->fitted_from;
  }
  replace_project (&get_state (self, index)->project, lean);
}

static void
add_step (PfDocument *self, const PfProject *edited, const char *label)
{
  State state = { pf_project_ref (edited), g_strdup (label != NULL ? label : "") };

  g_array_set_size (self->displaced, 0);
  move_states (self->states, self->current + 1, self->displaced);
  g_array_append_val (self->states, state);
  self->current++;
  if (self->current > STEPS_WITH_RESULTS)
    release_results (self, self->current - STEPS_WITH_RESULTS);
}

void
pf_document_commit (PfDocument *self, const PfProject *edited, PfEditKind kind, const char *label)
{
  g_return_if_fail (edited != NULL);

  /* Amending keeps the steps to redo, as a live fit also follows an undo. */
  if (kind == PF_EDIT_AMEND)
    replace_project (&get_state (self, self->current)->project, edited);
  else
    add_step (self, edited, label);
  g_signal_emit_by_name (self, "changed");
}

const char *
pf_document_get_undo_label (PfDocument *self)
{
  return get_state (self, self->current)->label;
}

const char *
pf_document_get_redo_label (PfDocument *self)
{
  return self->current + 1 < self->states->len ? get_state (self, self->current + 1)->label : NULL;
}

void
pf_document_undo (PfDocument *self)
{
  if (self->current == 0)
    return;
  g_array_set_size (self->displaced, 0);
  self->current--;
  g_signal_emit_by_name (self, "changed");
}

void
pf_document_retract (PfDocument *self)
{
  if (self->current == 0)
    return;
  g_array_set_size (self->states, self->current--);
  move_states (self->displaced, 0, self->states);
  g_signal_emit_by_name (self, "changed");
}

void
pf_document_redo (PfDocument *self)
{
  if (self->current + 1 == self->states->len)
    return;
  self->current++;
  g_signal_emit_by_name (self, "changed");
}

gboolean
pf_document_is_modified (PfDocument *self)
{
  return pf_document_get_project (self) != self->saved;
}

void
pf_document_mark_saved (PfDocument *self, const PfProject *saved)
{
  G_GNUC_UNUSED g_autoptr (PfProject) old = self->saved;

  self->saved = saved != NULL ? pf_project_ref (saved) : NULL;
}
