/* A few threads that each start one fit after another, and wait for it. */
#include "app/cli/pf-batch-run.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <sys/prctl.h>

#include "app/cli/pf-batch-message.h"
#include "core/pf-error.h"

typedef struct {
  const PfCall *call;
  guint n_cases;
  GMutex mutex; /* guards the count, and keeps lines apart */
  guint n_ended;
} Batch;

/* In the child: a batch that is killed takes its fits with it. */
static void
follow_parent (G_GNUC_UNUSED gpointer data)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

/* What the fit printed, without the program's name. */
static char *
dup_message (GSubprocess *child, GBytes *printed)
{
  gsize size;
  const char *data = g_bytes_get_data (printed, &size);
  g_autofree char *valid = g_utf8_make_valid (size > 0 ? data : "", (gssize) size);
  GString *text = g_string_new (g_strstrip (valid));

  g_string_replace (text, PF_PROGRAM_NAME ": ", "", 0);
  if (g_subprocess_get_if_signaled (child)) {
    g_string_append (text, text->len > 0 ? "\n" : "");
    g_string_append_printf (text, _ ("The fit was ended by a signal: %s."),
                            g_strsignal (g_subprocess_get_term_sig (child)));
  }
  return g_string_free (text, FALSE);
}

/* Returns the fit's warnings, or NULL where it failed. */
static char *
fit_case (const PfBatchCase *item, GCancellable *cancellable, GError **error)
{
  g_autoptr (GSubprocessLauncher) launcher =
    g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autoptr (GBytes) printed = NULL;

  if (item->row->problem != NULL) {
    pf_fail (error, PF_ERROR_INPUT, "%s", item->row->problem);
    return NULL;
  }
  g_subprocess_launcher_set_child_setup (launcher, follow_parent, NULL, NULL);

  g_autoptr (GSubprocess) child =
    g_subprocess_launcher_spawnv (launcher, (const char *const *) item->arguments, error);
  if (child == NULL)
    return NULL;
  if (!g_subprocess_communicate (child, NULL, cancellable, NULL, &printed, error)) {
    g_subprocess_send_signal (child, SIGTERM);
    g_subprocess_wait (child, NULL, NULL);
    return NULL;
  }

  g_autofree char *message = dup_message (child, printed);
  if (g_subprocess_get_successful (child))
    return g_steal_pointer (&message);
  pf_fail (error, PF_ERROR_FIT, "%s", message);
  return NULL;
}

static void
tell_outcome (Batch *self, const PfBatchCase *item, const char *message)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  self->n_ended++;
  if (item->status == PF_CASE_DONE)
    pf_call_tell (self->call, _ ("[%u/%u] %s: done in %.1f s"), self->n_ended, self->n_cases,
                  item->row->name, item->seconds);
  else
    pf_call_tell (self->call, _ ("[%u/%u] %s: failed"), self->n_ended, self->n_cases,
                  item->row->name);
  if (message[0] != '\0')
    pf_warn ("%s: %s", item->row->name, message);
}

static void
run_case (gpointer data, gpointer batch)
{
  Batch *self = batch;
  PfBatchCase *item = data;
  GCancellable *cancellable = self->call->cancellable;

  if (g_cancellable_is_cancelled (cancellable))
    return;
  pf_batch_case_forget (item);

  g_autoptr (GTimer) timer = g_timer_new ();
  g_autoptr (GError) failure = NULL;
  g_autofree char *warnings = fit_case (item, cancellable, &failure);
  g_autoptr (GError) error = NULL;

  if (failure != NULL && g_cancellable_is_cancelled (cancellable))
    return;

  const char *message = failure == NULL ? warnings : failure->message;
  g_autofree char *recorded = pf_batch_message_hide_paths (message, item);
  if (!pf_batch_case_record (item, failure == NULL ? PF_CASE_DONE : PF_CASE_FAILED, recorded,
                             g_timer_elapsed (timer, NULL), &error))
    pf_warn ("%s", error->message);
  tell_outcome (self, item, message);
}

gboolean
pf_batch_run (const PfCall *call, GPtrArray *cases, int n_at_once, GError **error)
{
  Batch batch = { .call = call, .n_cases = cases->len };
  GThreadPool *pool = g_thread_pool_new (run_case, &batch, n_at_once, FALSE, NULL);

  g_mutex_init (&batch.mutex);
  for (guint i = 0; i < cases->len; i++)
    g_thread_pool_push (pool, g_ptr_array_index (cases, i), NULL);
  g_thread_pool_free (pool, FALSE, TRUE);
  g_mutex_clear (&batch.mutex);
  return !g_cancellable_set_error_if_cancelled (call->cancellable, error);
}
