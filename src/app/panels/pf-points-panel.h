/* The active organ's points, to find, sort, select and edit. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_POINTS_PANEL (pf_points_panel_get_type ())
G_DECLARE_FINAL_TYPE (PfPointsPanel, pf_points_panel, PF, POINTS_PANEL, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_points_panel_bind (PfPointsPanel *self, PfWorkbench *bench);
