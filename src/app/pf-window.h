/* One project's window. It lays out the views and panels, and leaves the work to them. */
#pragma once

#include <adwaita.h>

#define PF_TYPE_WINDOW (pf_window_get_type ())
G_DECLARE_FINAL_TYPE (PfWindow, pf_window, PF, WINDOW, AdwApplicationWindow)
