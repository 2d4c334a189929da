/* Fits the cases of a batch, each in a process of its own, so that no case can end the batch. */
#pragma once

#include "app/cli/pf-batch-case.h"

/* Runs @cases (PfBatchCase), @n_at_once at a time, and records how each ended. Fails only when it
 * is interrupted. */
gboolean pf_batch_run (const PfCall *call, GPtrArray *cases, int n_at_once, GError **error);
