/* Painting where the active organ inserts on a bone. With Ctrl, the brush erases. */
#pragma once

#include "app/views/pf-gesture.h"

#define PF_BRUSH_PIXELS 12 /* its radius */

extern const PfDrag pf_drag_insertion;

gboolean pf_insertion_is_over_bone (const PfGesture *gesture);
