/* What reading and writing files share. */
#pragma once

#include <sys/stat.h>

#include "core/io/pf-file.h"

/* Reports errno after a sentence that says what failed. Returns FALSE. */
gboolean pf_file_fail_with_errno (GError **error, const char *path, const char *sentence);

gboolean pf_file_check_regular (const struct stat *status, GError **error);
