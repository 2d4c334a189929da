/* Waits for signals on a thread of its own, as commands run no main loop. */
#include "app/cli/pf-interrupt.h"

#include <glib-unix.h>

struct PfInterrupt {
  GMainContext *context;
  GThread *thread;
  int ended;
};

static gboolean
cancel (gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
  return G_SOURCE_REMOVE;
}

static gpointer
listen_for_signals (gpointer data)
{
  PfInterrupt *self = data;

  while (!g_atomic_int_get (&self->ended))
    g_main_context_iteration (self->context, TRUE);
  return NULL;
}

PfInterrupt *
pf_interrupt_new (GCancellable *cancellable)
{
  static const int signals[] = { SIGINT, SIGTERM };
  PfInterrupt *self = g_new0 (PfInterrupt, 1);

  self->context = g_main_context_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++) {
    g_autoptr (GSource) source = g_unix_signal_source_new (signals[i]);

    g_source_set_callback (source, cancel, g_object_ref (cancellable), g_object_unref);
    g_source_attach (source, self->context);
  }
  self->thread = g_thread_new ("signals", listen_for_signals, self);
  return self;
}

void
pf_interrupt_free (PfInterrupt *self)
{
  if (self == NULL)
    return;
  g_atomic_int_set (&self->ended, TRUE);
  g_main_context_wakeup (self->context);
  g_thread_join (self->thread);
  g_main_context_unref (self->context);
  g_free (self);
}
