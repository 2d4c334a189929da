/* Tells scans from other files. pf_read_scan () in core/io/pf-read.h opens them. */
#pragma once

#include <glib.h>

/* Without the dot, in lower case. */
GStrv pf_scan_formats_dup_suffixes (void);

/* Whether a file begins as a scan does, whatever its name. */
gboolean pf_scan_formats_recognise (const char *path);
