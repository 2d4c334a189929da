/* Hands the placed organs of projects to the contact solver, and takes its results back. */
#include "core/project/pf-project-separate.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/contact/pf-separate.h"
#include "core/pf-error.h"
#include "core/project/pf-attach.h"

typedef struct {
  PfProject *project;
  guint organ;
} Owner;

PfPlacedOrgan
pf_project_place_organ (const PfProject *self, const PfOrgan *organ)
{
  gboolean rigid = organ->fixed || organ->bone;

  for (guint i = 0; i < self->organs->len && !rigid; i++)
    rigid = pf_organ_follows (pf_project_get_organ (self, i), organ->id);
  return (PfPlacedOrgan){ organ->surface, organ->fixed ? NULL : organ->result, rigid };
}

static void
collect_organs (PfProject *project, GArray *placed, GArray *owners)
{
  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);
    const PfPlacedOrgan one = pf_project_place_organ (project, organ);
    const Owner owner = { project, organ->id };

    if (pf_organ_get_positions (organ) == NULL)
      continue;
    g_array_append_val (placed, one);
    g_array_append_val (owners, owner);
  }
}

/* Returns whether the result is a new one. */
static gboolean
take_result (const Owner *owner, const PfFitResult *result)
{
  const PfOrgan *organ = pf_project_find_organ (owner->project, owner->organ);
  guint64 fitted_from = organ->fitted_from;

  if (result == NULL || result == organ->result)
    return FALSE;
  pf_project_set_result (owner->project, owner->organ, result);
  pf_project_edit_organ (owner->project, owner->organ)->fitted_from = fitted_from;
  return TRUE;
}

int
pf_projects_separate (PfProject *const *projects, int n, const PfProgress *progress, GError **error)
{
  g_autoptr (GArray) placed = g_array_new (FALSE, FALSE, sizeof (PfPlacedOrgan));
  g_autoptr (GArray) owners = g_array_new (FALSE, FALSE, sizeof (Owner));
  int n_moved = 0;

  for (int i = 0; i < n; i++)
    collect_organs (projects[i], placed, owners);
  if (placed->len == 0) {
    pf_fail (error, PF_ERROR_INPUT, _ ("No organ is fitted, so there is nothing to separate."));
    return -1;
  }

  g_autoptr (GPtrArray) results =
    pf_separate ((const PfPlacedOrgan *) placed->data, (int) placed->len, progress, error);
  if (results == NULL)
    return -1;
  for (guint i = 0; i < owners->len; i++)
    n_moved += take_result (&g_array_index (owners, Owner, i), g_ptr_array_index (results, i));
  return n_moved;
}
