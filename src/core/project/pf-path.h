/* Paths that mean the same from any working folder. */
#pragma once

#include <glib.h>

/* As g_canonicalize_filename (), but ".." after a symbolic link leads where the system takes it. */
char *pf_path_make_absolute (const char *path);
