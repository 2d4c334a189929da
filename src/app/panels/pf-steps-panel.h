/* The way from a scan to an export in six steps, with the one to do next unfolded. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_STEPS_PANEL (pf_steps_panel_get_type ())
G_DECLARE_FINAL_TYPE (PfStepsPanel, pf_steps_panel, PF, STEPS_PANEL, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_steps_panel_bind (PfStepsPanel *self, PfWorkbench *bench);
