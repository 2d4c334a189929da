/* The program as the desktop sees it: its command line, windows, preferences and shortcuts. */
#pragma once

#include <adwaita.h>

#define PF_TYPE_APPLICATION (pf_application_get_type ())
G_DECLARE_FINAL_TYPE (PfApplication, pf_application, PF, APPLICATION, AdwApplication)

PfApplication *pf_application_new (void);
