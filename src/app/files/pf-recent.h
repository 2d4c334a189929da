/* The projects that were opened or saved last, kept in the preferences. */
#pragma once

#include <gio/gio.h>

void pf_recent_add (GSettings *settings, const char *path);

/* The paths of those that still exist, newest first. */
GStrv pf_recent_dup_paths (GSettings *settings);
