/* Asks what to export, in which format and where, and then activates the action that does it. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_EXPORT_DIALOG (pf_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (PfExportDialog, pf_export_dialog, PF, EXPORT_DIALOG, AdwWindow)

void pf_export_dialog_show (PfWorkbench *bench);
