/* Finds the program's own files, whether it is installed or runs from its build folder. */
#pragma once

#include <gio/gio.h>

char *pf_installation_dup_locale_folder (void);

/* The user's preferences. */
GSettings *pf_installation_new_settings (void);
