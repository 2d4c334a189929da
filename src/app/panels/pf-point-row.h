/* One point in the list: its kind, name, flags and error. */
#pragma once

#include "app/panels/pf-point-model.h"

#define PF_TYPE_POINT_ROW (pf_point_row_get_type ())
G_DECLARE_FINAL_TYPE (PfPointRow, pf_point_row, PF, POINT_ROW, GtkBox)

/* Makes rows for the items of a PfPointModel. */
GtkListItemFactory *pf_point_row_new_factory (void);
