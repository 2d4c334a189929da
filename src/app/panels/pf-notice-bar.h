/* What spoils or endangers the work until it is mended, with the button that mends it. */
#pragma once

#include <adwaita.h>

#include "app/pf-workbench.h"

#define PF_TYPE_NOTICE_BAR (pf_notice_bar_get_type ())
G_DECLARE_FINAL_TYPE (PfNoticeBar, pf_notice_bar, PF, NOTICE_BAR, AdwBin)

/* Call this once. The workbench must outlive the widget. */
void pf_notice_bar_bind (PfNoticeBar *self, PfWorkbench *bench);

/* Says so where a crash has left work behind. The start page lists such work by itself. */
void pf_notice_bar_offer_recovery (PfNoticeBar *self);
