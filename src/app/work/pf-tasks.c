/* The slow work of one window, other than fitting. */
#include "app/work/pf-tasks.h"

#include "app/work/pf-job.h"

typedef struct {
  PfTasks *owner;
  PfTask task;
  gpointer data;
  PfJob *job;
  gboolean can_cancel;
} Running;

struct _PfTasks {
  GObject parent_instance;

  GQueue running; /* Running, newest first */
};

G_DEFINE_FINAL_TYPE (PfTasks, pf_tasks, G_TYPE_OBJECT)

static gboolean
work (PfJob *job, gpointer data, GError **error)
{
  Running *running = data;

  return running->task.work (running->data, pf_job_get_progress (job), error);
}

static void
update (G_GNUC_UNUSED const GPtrArray *messages, gpointer data)
{
  Running *running = data;

  g_signal_emit_by_name (running->owner, "changed");
}

static void
finish (const GError *error, gpointer data)
{
  Running *running = data;
  g_autoptr (PfTasks) self = g_object_ref (running->owner); /* finishing may close the window */
  g_autoptr (GError) cancellation = NULL;

  if (g_cancellable_set_error_if_cancelled (pf_job_get_progress (running->job)->cancellable,
                                            &cancellation))
    error = cancellation;
  g_queue_remove (&self->running, running);
  if (error != NULL && running->task.failure != NULL)
    pf_tasks_report (self, running->task.failure, error);
  running->task.finish (running->data, error);
  g_signal_emit_by_name (self, "changed");
}

static void
free_running (gpointer data)
{
  Running *running = data;

  running->task.free_data (running->data);
  g_free (running);
}

static void
pf_tasks_dispose (GObject *object)
{
  PfTasks *self = PF_TASKS (object);

  while (!g_queue_is_empty (&self->running)) {
    Running *running = g_queue_pop_head (&self->running);

    pf_job_abandon (running->job);
  }
  G_OBJECT_CLASS (pf_tasks_parent_class)->dispose (object);
}

static void
pf_tasks_class_init (PfTasksClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = pf_tasks_dispose;
  g_signal_new ("changed", PF_TYPE_TASKS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("failed", PF_TYPE_TASKS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_STRING, G_TYPE_STRING);
}

static void
pf_tasks_init (PfTasks *self)
{
  g_queue_init (&self->running);
}

PfTasks *
pf_tasks_new (void)
{
  return g_object_new (PF_TYPE_TASKS, NULL);
}

static void
start (PfTasks *self, const PfTask *task, gpointer data, gboolean can_cancel)
{
  static const PfJobFuncs funcs = { work, update, finish, NULL, free_running };
  Running *running = g_new0 (Running, 1);

  running->owner = self;
  running->task = *task;
  running->data = data;
  running->can_cancel = can_cancel;
  running->job = pf_job_start (&funcs, running);
  g_queue_push_head (&self->running, running);
  g_signal_emit_by_name (self, "changed");
}

void
pf_tasks_start (PfTasks *self, const PfTask *task, gpointer data)
{
  start (self, task, data, TRUE);
}

void
pf_tasks_start_writing (PfTasks *self, const PfTask *task, gpointer data)
{
  start (self, task, data, FALSE);
}

const char *
pf_tasks_get_label (PfTasks *self)
{
  Running *newest = g_queue_peek_head (&self->running);

  return newest != NULL ? newest->task.label : NULL;
}

double
pf_tasks_get_fraction (PfTasks *self)
{
  Running *newest = g_queue_peek_head (&self->running);

  return newest != NULL ? pf_job_get_fraction (newest->job) : 0;
}

gboolean
pf_tasks_can_cancel (PfTasks *self)
{
  Running *newest = g_queue_peek_head (&self->running);

  return newest != NULL && newest->can_cancel;
}

void
pf_tasks_cancel (PfTasks *self)
{
  Running *newest = g_queue_peek_head (&self->running);

  if (pf_tasks_can_cancel (self))
    pf_job_cancel (newest->job);
}

void
pf_tasks_report (PfTasks *self, const char *heading, const GError *error)
{
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_signal_emit_by_name (self, "failed", heading, error->message);
}
