/* Points the cameras at a scene. */
#pragma once

#include "render/pf-rig.h"
#include "render/pf-scene.h"

/* Turns the slices upright, or to the scan's own where the display asks for that. */
void pf_framing_align (PfRig *rig, const PfScene *scene);

/* Upright slices that show the whole scan and cross in the organs, and the organs in 3D. */
void pf_framing_show_all (PfRig *rig, const PfScene *scene);

/* Slices that cross in the middle of @box, and all views close on it. */
void pf_framing_show_box (PfRig *rig, const PfScene *scene, const PfBox *box);

/* Makes one view show the whole scan, the organs or the template, from where it looks. */
void pf_framing_fit_view (PfRig *rig, const PfScene *scene, PfViewKind view);
