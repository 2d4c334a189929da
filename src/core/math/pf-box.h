/* Boxes along the axes. */
#pragma once

#include <stdbool.h>

#include "core/math/pf-vec3.h"

typedef struct {
  double low[3], high[3];
} PfBox;

static inline PfBox
pf_box_empty (void)
{
  return (PfBox){ { INFINITY, INFINITY, INFINITY }, { -INFINITY, -INFINITY, -INFINITY } };
}

static inline bool
pf_box_is_empty (const PfBox *self)
{
  return self->low[0] > self->high[0];
}

static inline bool
pf_box_contains (const PfBox *self, const double point[3])
{
  for (int axis = 0; axis < 3; axis++)
    if (point[axis] < self->low[axis] || point[axis] > self->high[axis])
      return false;
  return true;
}

static inline void
pf_box_add_box (PfBox *self, const PfBox *other)
{
  for (int i = 0; i < 3; i++) {
    self->low[i] = fmin (self->low[i], other->low[i]);
    self->high[i] = fmax (self->high[i], other->high[i]);
  }
}

static inline void
pf_box_add_point (PfBox *self, const double point[3])
{
  const PfBox other = { { point[0], point[1], point[2] }, { point[0], point[1], point[2] } };

  pf_box_add_box (self, &other);
}

/* Moves every side outward. */
static inline void
pf_box_grow (PfBox *self, double margin)
{
  for (int i = 0; i < 3; i++) {
    self->low[i] -= margin;
    self->high[i] += margin;
  }
}

static inline void
pf_box_get_center (const PfBox *self, double center[3])
{
  pf_vec3_add (self->low, self->high, center);
  pf_vec3_scale (center, 0.5, center);
}

static inline double
pf_box_get_diagonal (const PfBox *self)
{
  return pf_vec3_distance (self->low, self->high);
}
