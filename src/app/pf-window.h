/* One project's window. It lays out the views and panels, and leaves the work to them. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_WINDOW (pf_window_get_type ())
G_DECLARE_FINAL_TYPE (PfWindow, pf_window, PF, WINDOW, AdwApplicationWindow)

PfWindow *pf_window_new (GtkApplication *application, GSettings *settings);

PfWorkbench *pf_window_get_workbench (PfWindow *self);

/* For a window that opens a file at once, and so never shows the start page. */
void pf_window_offer_recovery (PfWindow *self);
