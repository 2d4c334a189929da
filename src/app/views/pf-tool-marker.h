/* Placing boundary markers on a slice. */
#pragma once

#include "app/views/pf-gesture.h"

extern const PfDrag pf_drag_markers; /* drops them at even distances along its path */

void pf_marker_place (PfGesture *gesture);
