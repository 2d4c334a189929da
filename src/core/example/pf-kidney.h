/* The shape of a kidney, as a formula: a dented, lumpy ball that is stretched, tapered, bent,
 * twisted and put in place. A direction from the ball's centre names the same spot on every
 * kidney: +x is the hilum, +y the back and +z the upper pole. */
#pragma once

#include "core/math/pf-transform.h"

typedef struct {
  double radii[3];
  double hilum; /* the depth of the dent, as a share of the radius */
  double lumps; /* their height, likewise */
  double taper; /* how much wider the upper pole is than the middle */
  double bend;  /* how far the poles lean over the hilum, as a share of the radius */
  double bow;   /* how far they lean back, likewise */
  double twist; /* of the upper pole about the long axis; radians */
  PfTransform pose;
} PfKidney;

/* The point of the surface in a unit @direction. */
void pf_kidney_get_point (const PfKidney *self, const double direction[3], double point[3]);

/* Takes a place back to the ball, and returns about how far it lies outside the surface. */
double pf_kidney_locate (const PfKidney *self, const PfTransform *inverse_pose,
                         const double point[3], double in_ball[3]);
