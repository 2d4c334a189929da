/* What an empty window shows: ways to begin, work to recover, and recent projects. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_START_PAGE (pf_start_page_get_type ())
G_DECLARE_FINAL_TYPE (PfStartPage, pf_start_page, PF, START_PAGE, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_start_page_bind (PfStartPage *self, PfWorkbench *bench);
