/* What a batch keeps of the messages of a fit. */
#pragma once

#include "app/cli/pf-batch-case.h"

/* The lines of @message as one, without the folders and the scan that they name, as those are
 * often named after the patient. The case's other files keep the last part of their paths. */
char *pf_batch_message_hide_paths (const char *message, const PfBatchCase *item);
