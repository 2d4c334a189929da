/* The shape of a kidney, as a formula. */
#include "core/example/pf-kidney.h"

#include "core/math/pf-vec3.h"

#define MAX_HEIGHT 1.5 /* in the ball; beyond it the warp stays as it is, and so invertible */

static double
get_radius (const PfKidney *self, const double d[3])
{
  double lumps = sin (3.1 * d[0] + 4.3 * d[2] + 0.6) * cos (2.7 * d[1] - 2.9 * d[2] + 1.1);
  double fullness = 0.25 * d[2] * d[2] * (1 - d[2] * d[2]); /* blunts the poles */

  return 1 + fullness + self->lumps * lumps;
}

/* The share by which the ball is pressed together along x, toward its far side. */
static double
get_dent (const PfKidney *self, const double p[3])
{
  return self->hilum / 2 * exp (-1.6 * p[1] * p[1] - 9 * p[2] * p[2]);
}

static void
turn (double point[3], double angle)
{
  double c = cos (angle), s = sin (angle);

  pf_vec3_set (c * point[0] - s * point[1], s * point[0] + c * point[1], point[2], point);
}

void
pf_kidney_get_point (const PfKidney *self, const double direction[3], double point[3])
{
  pf_vec3_scale (direction, get_radius (self, direction), point);
  point[0] -= get_dent (self, point) * (1 + point[0]);

  double z = point[2], width = 1 + self->taper * z;
  point[0] = (width * point[0] + self->bend * z * z) * self->radii[0];
  point[1] = (width * point[1] + self->bow * z * z) * self->radii[1];
  point[2] *= self->radii[2];
  turn (point, self->twist * z);
  pf_transform_apply (&self->pose, point, 1, point);
}

double
pf_kidney_locate (const PfKidney *self, const PfTransform *inverse_pose, const double point[3],
                  double in_ball[3])
{
  double direction[3], squeezed[3];

  pf_transform_apply (inverse_pose, point, 1, in_ball);
  in_ball[2] /= self->radii[2];

  double z = CLAMP (in_ball[2], -MAX_HEIGHT, MAX_HEIGHT), width = 1 + self->taper * z;
  turn (in_ball, -self->twist * z);
  in_ball[0] = (in_ball[0] / self->radii[0] - self->bend * z * z) / width;
  in_ball[1] = (in_ball[1] / self->radii[1] - self->bow * z * z) / width;

  double dent = get_dent (self, in_ball);
  in_ball[0] = (in_ball[0] + dent) / (1 - dent);

  pf_vec3_copy (in_ball, direction);
  double length = pf_vec3_normalize (direction);
  if (length == 0)
    return -self->radii[1];
  for (int a = 0; a < 3; a++)
    squeezed[a] = direction[a] / self->radii[a];
  return (length - get_radius (self, direction)) / pf_vec3_length (squeezed);
}
