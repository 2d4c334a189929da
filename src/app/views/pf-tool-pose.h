/* Posing the template by hand, with a ring around it in each view: inside moves it, the ring turns
 * it, and the squares on the ring scale it. */
#pragma once

#include "app/views/pf-gesture.h"

extern const PfDrag pf_drag_pose_move;

/* What a drag from the gesture's start would do to the pose, or NULL. */
const PfDrag *pf_pose_choose_drag (const PfGesture *gesture);

/* Turns the template anticlockwise in the view, and scales it, about its middle. */
void pf_pose_adjust (PfGesture *gesture, double angle, double factor);
