/* What is under way, with its progress, and how the active organ's fit stands. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_STATUS_BAR (pf_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (PfStatusBar, pf_status_bar, PF, STATUS_BAR, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_status_bar_bind (PfStatusBar *self, PfWorkbench *bench);

/* Shows a message for a while in place of the activity. Where it has no room, it returns FALSE
 * or, with @may_cut, shows the start and has the whole in a tooltip. */
gboolean pf_status_bar_tell (PfStatusBar *self, const char *message, guint seconds,
                             gboolean may_cut);
