/* Finds the program's own files, whether it is installed or runs from its build folder. */
#pragma once

#include <gio/gio.h>

/* Takes the user's locale, and the translations for it. Numbers keep their decimal point. */
void pf_installation_set_locale (void);

/* The user's preferences. */
GSettings *pf_installation_new_settings (void);
