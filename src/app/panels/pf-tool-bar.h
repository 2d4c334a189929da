/* The strip of tools and display menus beside the views. It works through actions alone. */
#pragma once

#include <adwaita.h>

#define PF_TYPE_TOOL_BAR (pf_tool_bar_get_type ())
G_DECLARE_FINAL_TYPE (PfToolBar, pf_tool_bar, PF, TOOL_BAR, AdwBin)
