/* A parallel projection, for slices and 3D alike. */
#include "render/pf-camera.h"

#include "core/math/pf-mat3.h"

#define RADIANS_PER_PIXEL 0.01

void
pf_camera_look (PfCamera *self, const double right[3], const double up[3])
{
  pf_vec3_copy (right, self->right);
  pf_vec3_copy (up, self->up);
  pf_vec3_cross (right, up, self->toward);
}

/* The length of the box's shadow on a unit @axis. */
static double
measure_along (const PfBox *box, const double axis[3])
{
  double length = 0;

  for (int i = 0; i < 3; i++)
    length += (box->high[i] - box->low[i]) * fabs (axis[i]);
  return length;
}

void
pf_camera_frame (PfCamera *self, const PfBox *box, double share)
{
  double least = MAX (pf_box_get_diagonal (box) / 100, 1e-9);

  pf_box_get_center (box, self->center);
  self->field[0] = MAX (measure_along (box, self->right), least) / share;
  self->field[1] = MAX (measure_along (box, self->up), least) / share;
}

double
pf_camera_get_pixel (const PfCamera *self)
{
  return MAX (self->field[0] / self->size[0], self->field[1] / self->size[1]);
}

void
pf_camera_project (const PfCamera *self, const double point[3], double out[3])
{
  double pixel = pf_camera_get_pixel (self);
  double offset[3];

  pf_vec3_sub (point, self->center, offset);
  pf_vec3_set (self->size[0] / 2 + pf_vec3_dot (offset, self->right) / pixel,
               self->size[1] / 2 - pf_vec3_dot (offset, self->up) / pixel,
               pf_vec3_dot (offset, self->toward), out);
}

void
pf_camera_span (const PfCamera *self, double dx, double dy, double out[3])
{
  double pixel = pf_camera_get_pixel (self);

  pf_vec3_scale (self->right, dx * pixel, out);
  pf_vec3_add_scaled (out, -dy * pixel, self->up, out);
}

void
pf_camera_unproject (const PfCamera *self, const double pixel[2], double out[3])
{
  pf_camera_span (self, pixel[0] - self->size[0] / 2, pixel[1] - self->size[1] / 2, out);
  pf_vec3_add (self->center, out, out);
}

double
pf_camera_get_reach (const PfCamera *self, const PfBox *box)
{
  double middle[3];

  pf_box_get_center (box, middle);
  pf_vec3_sub (middle, self->center, middle);
  return fabs (pf_vec3_dot (middle, self->toward)) + measure_along (box, self->toward) / 2;
}

void
pf_camera_pass_through (PfCamera *self, const double point[3])
{
  double projected[3];

  /* A step of rounding size is not taken, so that the view is not drawn again for it. */
  pf_camera_project (self, point, projected);
  if (fabs (projected[2]) > 1e-9 * self->field[0])
    pf_vec3_add_scaled (self->center, projected[2], self->toward, self->center);
}

void
pf_camera_pan (PfCamera *self, double dx, double dy)
{
  double shift[3];

  pf_camera_span (self, dx, dy, shift);
  pf_vec3_sub (self->center, shift, self->center);
}

void
pf_camera_zoom (PfCamera *self, double factor, const double pixel[2])
{
  double dx = pixel[0] - self->size[0] / 2, dy = pixel[1] - self->size[1] / 2;

  pf_camera_pan (self, -dx, -dy);
  self->field[0] /= factor;
  self->field[1] /= factor;
  pf_camera_pan (self, dx, dy);
}

void
pf_camera_turn (PfCamera *self, const double w[3], const double pivot[3])
{
  double rotation[9], arm[3];

  pf_mat3_rotation (w, rotation);
  pf_vec3_sub (self->center, pivot, arm);
  pf_mat3_apply (rotation, arm, arm);
  pf_vec3_add (pivot, arm, self->center);
  pf_mat3_apply (rotation, self->right, self->right);
  pf_mat3_apply (rotation, self->up, self->up);
  pf_mat3_apply (rotation, self->toward, self->toward);
}

void
pf_camera_orbit (PfCamera *self, double dx, double dy)
{
  double w[3];

  pf_vec3_scale (self->up, -dx * RADIANS_PER_PIXEL, w);
  pf_vec3_add_scaled (w, -dy * RADIANS_PER_PIXEL, self->right, w);
  pf_camera_turn (self, w, self->center);
}
