/* The project's organs and bones, of which one is active. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_ORGANS_PANEL (pf_organs_panel_get_type ())
G_DECLARE_FINAL_TYPE (PfOrgansPanel, pf_organs_panel, PF, ORGANS_PANEL, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_organs_panel_bind (PfOrgansPanel *self, PfWorkbench *bench);
