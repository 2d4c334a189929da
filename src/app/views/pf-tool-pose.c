/* Posing the template by hand. */
#include "config.h"

#include "app/views/pf-tool-pose.h"

#include <glib/gi18n-lib.h>

#include "core/math/pf-mat3.h"

#define GRAB_PIXELS 9
#define LEAST_ARM 8.0 /* pixels from the middle; any closer, and scaling would run away */

static gboolean
get_ring (const PfGesture *gesture, double ring[3])
{
  PfShot shot = pf_gesture_get_frame (gesture).shot;

  return pf_shot_get_pose_ring (&shot, pf_gesture_get_scene (gesture), ring);
}

static void
change_pose (PfGesture *gesture, double angle, double factor, const double shift[3])
{
  const PfScene *scene = pf_gesture_get_scene (gesture);
  const PfFigure *figure = pf_scene_get_active_figure (scene);
  double w[3], linear[9], from[3], to[3];

  if (!scene->posing || figure == NULL)
    return;
  pf_vec3_scale (pf_gesture_get_camera (gesture)->toward, angle, w);
  pf_mat3_rotation (w, linear);
  pf_mat3_mul (linear, figure->shape->pose.linear, linear);
  for (int i = 0; i < 9; i++)
    linear[i] *= factor;
  pf_box_get_center (&scene->template->box, from);
  pf_transform_apply (&figure->shape->pose, from, 1, to);
  pf_vec3_add (to, shift, to);

  g_autoptr (PfProject) project = pf_gesture_begin_edit (gesture);
  PfOrgan *organ = pf_project_edit_organ (project, figure->organ->id);
  organ->has_pose = TRUE;
  organ->pose = pf_transform_new_through (linear, from, to);
  pf_gesture_commit (gesture, project, _ ("Pose Template"));
}

void
pf_pose_adjust (PfGesture *gesture, double angle, double factor)
{
  change_pose (gesture, angle, factor, (const double[3]){ 0 });
}

static void
drag_move (PfGesture *gesture)
{
  double shift[3];

  pf_gesture_get_shift (gesture, shift);
  change_pose (gesture, 0, 1, shift);
}

static void
drag_turn (PfGesture *gesture)
{
  double ring[3];

  if (get_ring (gesture, ring))
    pf_pose_adjust (gesture, pf_gesture_get_turn (gesture, ring), 1);
}

static double
measure_arm (const double ring[3], const double pixel[2])
{
  return fmax (hypot (pixel[0] - ring[0], pixel[1] - ring[1]), LEAST_ARM);
}

static void
drag_scale (PfGesture *gesture)
{
  double ring[3];

  if (get_ring (gesture, ring))
    pf_pose_adjust (gesture, 0,
                    measure_arm (ring, gesture->at) / measure_arm (ring, gesture->last));
}

const PfDrag pf_drag_pose_move = { drag_move, "move" };
static const PfDrag pose_turn = { drag_turn, "grab" };
static const PfDrag pose_scale = { drag_scale, "nwse-resize" };

const PfDrag *
pf_pose_choose_drag (const PfGesture *gesture)
{
  double ring[3];

  if (!get_ring (gesture, ring))
    return NULL;

  double x = fabs (gesture->start[0] - ring[0]), y = fabs (gesture->start[1] - ring[1]);
  if (hypot (x - ring[2] / G_SQRT2, y - ring[2] / G_SQRT2) <= GRAB_PIXELS)
    return &pose_scale;
  if (fabs (hypot (x, y) - ring[2]) <= GRAB_PIXELS)
    return &pose_turn;

  /* Outside the ring a 3D view still orbits. */
  return hypot (x, y) < ring[2] || pf_view_is_slice (gesture->view) ? &pf_drag_pose_move : NULL;
}
