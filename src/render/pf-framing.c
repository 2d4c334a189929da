/* Points the cameras at a scene. */
#include "render/pf-framing.h"

#define SCAN_SHARE 0.97
#define ORGAN_SHARE 0.72
#define WIDE_MARGIN 1.45 /* for a box with corners, or a template under a hint */
#define ORGAN_MARGIN 1.3

/* On whole slices, so that the scan is shown as it was taken. */
static void
cross_in (PfRig *rig, const PfScene *scene, const PfBox *box)
{
  const PfScan *scan = scene->project->scan;
  double center[3];

  pf_box_get_center (box, center);
  for (PfViewKind view = 0; scan != NULL && view < PF_N_PLANES; view++) {
    PfStack stack = pf_rig_get_stack (rig, view, scan, box);

    pf_stack_move (&stack, pf_stack_find (&stack, center), center);
  }
  pf_rig_set_crosshair (rig, center);
}

/* An organ is rounder than its box, so a little more than the longest side holds it. */
static void
frame_solid (PfCamera *camera, const PfBox *box, double margin)
{
  double sides[3];

  pf_vec3_sub (box->high, box->low, sides);
  pf_box_get_center (box, camera->center);
  camera->field[0] = margin * fmax (fmax (sides[0], sides[1]), fmax (sides[2], 1e-9));
  camera->field[1] = camera->field[0];
}

void
pf_framing_align (PfRig *rig, const PfScene *scene)
{
  pf_rig_align_planes (rig, scene->display.scan_planes ? scene->project->scan : NULL);
}

void
pf_framing_fit_view (PfRig *rig, const PfScene *scene, PfViewKind view)
{
  PfCamera *camera = &rig->cameras[view];
  PfBox box = pf_scene_get_scan_box (scene);

  if (view < PF_N_PLANES) {
    pf_camera_frame (camera, &box, scene->project->scan != NULL ? SCAN_SHARE : ORGAN_SHARE);
    pf_camera_pass_through (camera, rig->crosshair);
  } else if (view == PF_VIEW_3D && scene->figures->len > 0) {
    frame_solid (camera, &scene->figure_box, ORGAN_MARGIN);
  } else {
    frame_solid (camera, pf_scene_get_view_box (scene, view), WIDE_MARGIN);
  }
}

void
pf_framing_show_all (PfRig *rig, const PfScene *scene)
{
  pf_framing_align (rig, scene);
  cross_in (rig, scene, pf_box_is_empty (&scene->organ_box) ? &scene->box : &scene->organ_box);
  pf_rig_reset_viewpoint (rig, PF_VIEW_3D);
  pf_rig_reset_viewpoint (rig, PF_VIEW_TEMPLATE);
  for (PfViewKind view = 0; view < PF_N_VIEWS; view++)
    pf_framing_fit_view (rig, scene, view);
}

void
pf_framing_show_box (PfRig *rig, const PfScene *scene, const PfBox *box)
{
  cross_in (rig, scene, box);
  pf_rig_frame_planes (rig, box, ORGAN_SHARE);
  frame_solid (&rig->cameras[PF_VIEW_3D], box, ORGAN_MARGIN);
}
