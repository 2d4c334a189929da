/* Turns Ctrl+C and SIGTERM into a cancellation, so that child processes and temporary files are
 * cleared away. The same signal once more ends the program at once. */
#pragma once

#include <gio/gio.h>

typedef struct PfInterrupt PfInterrupt;

PfInterrupt *pf_interrupt_new (GCancellable *cancellable);
void pf_interrupt_free (PfInterrupt *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfInterrupt, pf_interrupt_free)
