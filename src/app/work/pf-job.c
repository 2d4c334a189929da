/* The hand-over between a worker and the main loop.
 *
 * Everything that both threads touch is atomic, and the main thread joins the worker before it
 * reads the outcome. So there are no locks, and ThreadSanitizer sees every step. */
#include "app/work/pf-job.h"

#define FRACTION_STEPS 200

typedef struct Letter {
  struct Letter *earlier;
  gpointer message;
} Letter;

struct PfJob {
  const PfJobFuncs *funcs;
  gpointer data;
  PfProgress progress;
  GSource *bell; /* wakes the main loop */
  GThread *thread;
  GApplication *application;
  gboolean abandoned;

  Letter *latest; /* atomic */
  int steps;      /* atomic; the fraction done, of FRACTION_STEPS */
  int ended;      /* atomic */
  GError *error;  /* the worker's until it is joined */
};

static void
ring (PfJob *self)
{
  g_source_set_ready_time (self->bell, 0);
}

static void
report_fraction (double fraction, gpointer data)
{
  PfJob *self = data;
  int steps = (int) (CLAMP (fraction, 0, 1) * FRACTION_STEPS);

  if (steps == g_atomic_int_get (&self->steps))
    return;
  g_atomic_int_set (&self->steps, steps);
  ring (self);
}

static gpointer
run_worker (gpointer data)
{
  PfJob *self = data;

  self->funcs->work (self, self->data, &self->error);
  g_atomic_int_set (&self->ended, TRUE);
  ring (self);
  return NULL;
}

/* All that was posted since the last call, oldest first. */
static GPtrArray *
take_messages (PfJob *self)
{
  GPtrArray *messages = g_ptr_array_new_with_free_func (self->funcs->free_message);
  Letter *letter = g_atomic_pointer_exchange (&self->latest, NULL);

  while (letter != NULL) {
    g_autofree Letter *opened = letter;

    g_ptr_array_insert (messages, 0, opened->message);
    letter = opened->earlier;
  }
  return messages;
}

static void
free_job (PfJob *self)
{
  if (self->funcs->free_data != NULL)
    self->funcs->free_data (self->data);
  if (self->application != NULL)
    g_application_release (self->application);
  g_clear_error (&self->error);
  g_object_unref (self->progress.cancellable);
  g_source_unref (self->bell);
  g_free (self);
}

static gboolean
deliver (gpointer data)
{
  PfJob *self = data;
  gboolean ended = g_atomic_int_get (&self->ended); /* read first, so that no message is missed */
  g_autoptr (GPtrArray) messages = take_messages (self);

  if (!self->abandoned && self->funcs->update != NULL)
    self->funcs->update (messages, self->data);
  if (!ended)
    return G_SOURCE_CONTINUE;

  g_thread_join (self->thread);
  if (!self->abandoned)
    self->funcs->finish (self->error, self->data);
  free_job (self);
  return G_SOURCE_REMOVE;
}

static gboolean
dispatch_bell (GSource *bell, GSourceFunc callback, gpointer data)
{
  g_source_set_ready_time (bell, -1);
  return callback (data);
}

PfJob *
pf_job_start (const PfJobFuncs *funcs, gpointer data)
{
  static const GSourceFuncs bell_funcs = { .dispatch = dispatch_bell };
  PfJob *self = g_new0 (PfJob, 1);

  self->funcs = funcs;
  self->data = data;
  self->progress = (PfProgress){ g_cancellable_new (), report_fraction, self };
  self->application = g_application_get_default ();
  if (self->application != NULL)
    g_application_hold (self->application);

  self->bell = g_source_new ((GSourceFuncs *) &bell_funcs, sizeof (GSource));
  g_source_set_callback (self->bell, deliver, self, NULL);
  g_source_attach (self->bell, NULL);
  self->thread = g_thread_new ("pf-job", run_worker, self);
  return self;
}

void
pf_job_cancel (PfJob *self)
{
  g_cancellable_cancel (self->progress.cancellable);
}

void
pf_job_abandon (PfJob *self)
{
  self->abandoned = TRUE;
  pf_job_cancel (self);
}

double
pf_job_get_fraction (PfJob *self)
{
  return (double) g_atomic_int_get (&self->steps) / FRACTION_STEPS;
}

const PfProgress *
pf_job_get_progress (PfJob *self)
{
  return &self->progress;
}

void
pf_job_post (PfJob *self, gpointer message)
{
  Letter *letter = g_new (Letter, 1);

  letter->message = message;
  do
    letter->earlier = g_atomic_pointer_get (&self->latest);
  while (!g_atomic_pointer_compare_and_exchange (&self->latest, letter->earlier, letter));
  ring (self);
}
