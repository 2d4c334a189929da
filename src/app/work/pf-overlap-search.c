/* Finds, on a worker, where the organs of a changing project lie inside each other. */
#include "app/work/pf-overlap-search.h"

#include "app/work/pf-job.h"

struct PfOverlapSearch {
  void (*on_found) (gpointer data);
  gpointer data;
  PfOverlapMarks *marks;
  PfJob *job;
};

typedef struct {
  PfOverlapSearch *owner; /* not for the worker */
  PfProject *project;
  PfOverlapMarks *marks;
} Round;

static gboolean
find_marks (G_GNUC_UNUSED PfJob *job, gpointer data, G_GNUC_UNUSED GError **error)
{
  Round *round = data;

  round->marks = pf_overlap_marks_new (round->project);
  return TRUE;
}

static void
finish_round (G_GNUC_UNUSED const GError *error, gpointer data)
{
  Round *round = data;
  PfOverlapSearch *self = round->owner;

  self->job = NULL;
  pf_overlap_marks_free (self->marks);
  self->marks = g_steal_pointer (&round->marks);
  self->on_found (self->data);
}

static void
free_round (gpointer data)
{
  Round *round = data;

  pf_project_unref (round->project);
  pf_overlap_marks_free (round->marks);
  g_free (round);
}

PfOverlapSearch *
pf_overlap_search_new (void (*on_found) (gpointer data), gpointer data)
{
  PfOverlapSearch *self = g_new0 (PfOverlapSearch, 1);

  self->on_found = on_found;
  self->data = data;
  return self;
}

void
pf_overlap_search_free (PfOverlapSearch *self)
{
  if (self == NULL)
    return;
  g_clear_pointer (&self->job, pf_job_abandon);
  pf_overlap_marks_free (self->marks);
  g_free (self);
}

void
pf_overlap_search_update (PfOverlapSearch *self, const PfProject *project)
{
  static const PfJobFuncs funcs = { find_marks, NULL, finish_round, NULL, free_round };
  Round *round;

  if (self->job != NULL || pf_overlap_marks_hold_for (self->marks, project))
    return;
  round = g_new0 (Round, 1);
  round->owner = self;
  round->project = pf_project_ref (project);
  self->job = pf_job_start (&funcs, round);
}

const PfOverlapMarks *
pf_overlap_search_get_marks (const PfOverlapSearch *self)
{
  return self->marks;
}
