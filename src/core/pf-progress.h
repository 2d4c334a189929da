/* How long work on a worker thread reports and is stopped. A NULL PfProgress does neither. */
#pragma once

#include <gio/gio.h>

typedef struct {
  GCancellable *cancellable;                       /* may be NULL */
  void (*report) (double fraction, gpointer data); /* may be NULL; called on any thread */
  gpointer data;
} PfProgress;

/* Reports a fraction from 0 to 1. Returns FALSE and sets @error once the work is cancelled. */
static inline gboolean
pf_progress_update (const PfProgress *self, double fraction, GError **error)
{
  if (self == NULL)
    return TRUE;
  if (self->report != NULL)
    self->report (fraction, self->data);
  return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}
