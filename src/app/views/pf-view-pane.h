/* A view under a bar with its name, its slider and its buttons. */
#pragma once

#include "app/views/pf-view.h"

#define PF_TYPE_VIEW_PANE (pf_view_pane_get_type ())
G_DECLARE_FINAL_TYPE (PfViewPane, pf_view_pane, PF, VIEW_PANE, GtkWidget)

PfViewPane *pf_view_pane_new (PfStage *stage, PfViewKind kind);
PfView *pf_view_pane_get_view (PfViewPane *self);
