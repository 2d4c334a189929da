/* The table that sums up a batch. */
#pragma once

#include "app/cli/pf-batch-case.h"

#define PF_SUMMARY_NAME "summary.csv"

/* Writes a row for each of @cases (PfBatchCase), or for each of its organs, as the folders under
 * @folder now have them. Shards that end together take turns. */
gboolean pf_batch_summary_write (GPtrArray *cases, const char *folder, GError **error);
