/* Figures and plots that tell how good the active organ's fit is. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_INSPECT_PANEL (pf_inspect_panel_get_type ())
G_DECLARE_FINAL_TYPE (PfInspectPanel, pf_inspect_panel, PF, INSPECT_PANEL, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_inspect_panel_bind (PfInspectPanel *self, PfWorkbench *bench);
