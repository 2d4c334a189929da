#include "core/fit/published/pf-brent.h"

#include <math.h>

/* The smaller part of a golden section. */
#define GOLDEN 0.3819660112501051
#define MAX_TRIALS 100

typedef struct {
  double length, value;
} Trial;

typedef struct {
  PfBrentFunc function;
  gpointer data;
  gboolean ended;
  double low, high;          /* the bracket */
  Trial best, second, third; /* the parabola goes through these */
  double step, earlier_step;
} Search;

/* Tries a length within the bracket, and narrows that. */
static void
try_length (Search *self, double length)
{
  Trial trial = { length, self->function (length, self->data) };

  if (isnan (trial.value)) {
    self->ended = TRUE;
  } else if (trial.value < self->best.value) {
    *(length > self->best.length ? &self->low : &self->high) = self->best.length;
    self->third = self->second;
    self->second = self->best;
    self->best = trial;
  } else {
    *(length > self->best.length ? &self->high : &self->low) = length;
    if (trial.value <= self->second.value) {
      self->third = self->second;
      self->second = trial;
    } else if (trial.value <= self->third.value) {
      self->third = trial;
    }
  }
}

/* Shortens the step until it gains, or lengthens it until it gains no more. */
static gboolean
bracket (Search *self, PfBrentLimits limits)
{
  try_length (self, limits.first);
  while (!self->ended && self->best.length == 0 && self->high > limits.shortest)
    try_length (self, MAX (GOLDEN * self->high, limits.shortest));
  while (!self->ended && isinf (self->high) && self->best.length < limits.longest)
    try_length (self, MIN ((1 + GOLDEN) * self->best.length, limits.longest));
  self->high = MIN (self->high, limits.longest);
  return self->best.length > 0;
}

/* From the best trial to the vertex of the parabola. Not finite where there is no parabola. */
static double
find_vertex (const Search *self)
{
  double a = self->best.length - self->second.length, b = self->best.length - self->third.length;
  double p = a * (self->best.value - self->third.value);
  double q = b * (self->best.value - self->second.value);

  return (b * q - a * p) / (2 * (p - q));
}

/* The parabola is trusted while it stays in the bracket and its steps shrink. Otherwise the
 * larger side gets a golden section. No step is shorter than @least. */
static double
choose_length (Search *self, double least)
{
  double at = self->best.length, vertex = find_vertex (self);
  double larger_side = (2 * at < self->low + self->high ? self->high : self->low) - at;

  if (fabs (vertex) < fabs (self->earlier_step) / 2 && at + vertex > self->low &&
      at + vertex < self->high) {
    gboolean at_edge = MIN (at + vertex - self->low, self->high - at - vertex) < 2 * least;

    self->earlier_step = self->step;
    self->step = at_edge ? copysign (least, larger_side) : vertex;
  } else {
    self->earlier_step = larger_side;
    self->step = GOLDEN * larger_side;
  }
  return at + copysign (MAX (fabs (self->step), least), self->step);
}

double
pf_brent_minimise (PfBrentFunc function, gpointer data, double at_zero, PfBrentLimits limits)
{
  Search search = {
    .function = function,
    .data = data,
    .high = INFINITY,
    .best = { 0, at_zero },
    .second.value = INFINITY,
    .third.value = INFINITY,
  };

  if (!bracket (&search, limits))
    return search.best.length;

  search.step = search.earlier_step = search.high - search.low;
  for (int i = 0; i < MAX_TRIALS && !search.ended; i++) {
    double at = search.best.length, wanted = limits.tolerance * at;

    if (MAX (at - search.low, search.high - at) <= wanted)
      break;
    try_length (&search, choose_length (&search, wanted / 2));
  }
  return search.best.length;
}
