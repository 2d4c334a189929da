/* The rounds of the contact solve. Each finds all contacts, puts a plane between their two sides,
 * and lets every organ yield to its planes by itself. So an island of any number of organs needs
 * no common matrix, and its result does not depend on their order. */
#include "config.h"

#include "core/contact/pf-separate.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/contact/pf-displace.h"
#include "core/contact/pf-patch.h"

#define MAX_ROUNDS 30
#define PATIENCE 5        /* rounds that an organ goes on without getting any freer */
#define PROBE_SPACING 0.7 /* relative to the size of the tets */

/* Contact starts soft, so that deep overlaps sort out their directions before they are forced. */
#define FIRST_FIRMNESS 2.0
#define LAST_FIRMNESS 300.0

/* Shares of an organ's first overlap. */
#define RESOLVED 0.002
#define WORTH_A_WARNING 0.01

typedef struct {
  GArray *found;    /* PfContact: what its probes found, for either side */
  GArray *contacts; /* PfContact: those that act on it */
  PfPatch *patch;   /* NULL where it does not move */
  double overlap, first_overlap, least_overlap;
  int best_round;
} Member;

typedef struct {
  int n;
  PfHull **hulls; /* NULL for an organ that has nothing to meet */
  Member *members;
  GCancellable *cancellable;
} Crowd;

static void
crowd_clear (Crowd *self)
{
  for (int i = 0; i < self->n; i++) {
    pf_patch_free (self->members[i].patch);
    g_array_unref (self->members[i].found);
    g_array_unref (self->members[i].contacts);
    pf_hull_free (self->hulls[i]);
  }
  g_free (self->members);
  g_free (self->hulls);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Crowd, crowd_clear)

/* The size of an organ's tets; infinite for one that does not yield. */
static double
get_size (const PfPlacedOrgan *organ)
{
  if (organ->rigid || organ->result == NULL)
    return INFINITY;
  return pf_tet_mesh_get_mean_edge (organ->result->mesh, organ->result->positions);
}

/* An organ's probes are as dense as the finest tets that they can meet. */
static gboolean
gather (Crowd *self, const PfPlacedOrgan *organs, GError **error)
{
  g_autofree PfBounds *bounds = g_new (PfBounds, self->n);
  g_autofree double *sizes = g_new (double, self->n);

  for (int i = 0; i < self->n; i++) {
    self->members[i].found = g_array_new (FALSE, FALSE, sizeof (PfContact));
    self->members[i].contacts = g_array_new (FALSE, FALSE, sizeof (PfContact));
    bounds[i] = pf_placed_organ_get_bounds (organs + i);
    sizes[i] = get_size (organs + i);
  }
  for (int i = 0; i < self->n; i++) {
    double size = INFINITY;

    for (int j = 0; j < self->n; j++)
      if (j != i && pf_bounds_meet (bounds + i, bounds + j))
        size = fmin (size, fmin (sizes[i], sizes[j]));
    if (isinf (size))
      continue;
    self->hulls[i] = pf_hull_new (organs + i, PROBE_SPACING * size, self->cancellable, error);
    if (self->hulls[i] == NULL)
      return FALSE;
  }
  return TRUE;
}

static void
find_contacts (Crowd *self)
{
#pragma omp parallel for schedule(dynamic)
  for (int i = 0; i < self->n; i++) {
    Member *member = self->members + i;

    member->overlap = 0;
    g_array_set_size (member->contacts, 0);
    pf_collide (self->hulls, self->n, i, g_array_set_size (member->found, 0), self->cancellable);
  }
  for (int i = 0; i < self->n; i++)
    for (guint c = 0; c < self->members[i].found->len; c++) {
      const PfContact *contact = &g_array_index (self->members[i].found, PfContact, c);

      g_array_append_vals (self->members[contact->hull].contacts, contact, 1);
      self->members[contact->hull].overlap += contact->depth * contact->area;
    }
}

/* Takes note of the member's overlap in this round, and says whether it should yield further. */
static gboolean
goes_on (Member *member, int round)
{
  if (round == 0 || member->overlap < 0.95 * member->least_overlap) {
    member->least_overlap = member->overlap;
    member->best_round = round;
  }
  return member->patch != NULL && member->overlap > RESOLVED * member->first_overlap &&
         round < member->best_round + PATIENCE;
}

/* Returns whether any organ still had to yield. */
static gboolean
yield (Crowd *self, int round)
{
  double firmness = MIN (ldexp (FIRST_FIRMNESS, round), LAST_FIRMNESS);
  int n_busy = 0;

#pragma omp parallel for schedule(dynamic) reduction(+ : n_busy)
  for (int i = 0; i < self->n; i++) {
    Member *member = self->members + i;

    if (g_cancellable_is_cancelled (self->cancellable))
      continue;
    if (round == 0 && member->overlap > 0) {
      member->first_overlap = member->overlap;
      member->patch = pf_patch_new (self->hulls[i], member->contacts);
    }
    if (!goes_on (member, round))
      continue;
    pf_patch_yield (member->patch, member->contacts, firmness, self->cancellable);
    n_busy++;
  }
  return n_busy > 0;
}

static PfFitResult *
get_result (const Crowd *self, const PfPlacedOrgan *organ, int index)
{
  const Member *member = self->members + index;

  if (member->patch == NULL)
    return organ->result != NULL ? pf_fit_result_ref (organ->result) : NULL;

  PfFitResult *result =
    pf_displace_result (self->hulls[index], pf_patch_get_displacements (member->patch));
  if (member->overlap > WORTH_A_WARNING * member->first_overlap)
    pf_fit_result_add_warning (result,
                               _ ("Some of the overlap with other organs could not be removed. "
                                  "Check the markers where the organs pass through each other."));
  return result;
}

static void
unref_result (gpointer result)
{
  if (result != NULL)
    pf_fit_result_unref (result);
}

GPtrArray *
pf_separate (const PfPlacedOrgan *organs, int n, const PfProgress *progress, GError **error)
{
  g_auto (Crowd) crowd = { n, g_new0 (PfHull *, n), g_new0 (Member, n),
                           progress != NULL ? progress->cancellable : NULL };
  gboolean busy = TRUE;

  if (!gather (&crowd, organs, error))
    return NULL;
  for (int round = 0; busy; round++) {
    find_contacts (&crowd);
    busy = round < MAX_ROUNDS && yield (&crowd, round);
    if (!pf_progress_update (progress, busy ? 1 - pow (0.8, round + 1) : 1, error))
      return NULL;
  }

  GPtrArray *results = g_ptr_array_new_with_free_func (unref_result);
  for (int i = 0; i < n; i++)
    g_ptr_array_add (results, get_result (&crowd, organs + i, i));
  return results;
}
