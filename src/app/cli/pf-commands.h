/* The commands, one to a file. The table in main.c names them, and turns an error into a message
 * and an exit status. */
#pragma once

#include "app/cli/pf-call.h"

gboolean pf_cmd_batch (PfCall *call, GError **error);
gboolean pf_cmd_example (PfCall *call, GError **error);
gboolean pf_cmd_export (PfCall *call, GError **error);
gboolean pf_cmd_fit (PfCall *call, GError **error);
gboolean pf_cmd_info (PfCall *call, GError **error);
gboolean pf_cmd_render (PfCall *call, GError **error);
gboolean pf_cmd_separate (PfCall *call, GError **error);
gboolean pf_cmd_suggest (PfCall *call, GError **error);
