#pragma once
#include <math.h>
#include <stdlib.h>
#define KNOB(name, value)                                                                          \
  ({                                                                                               \
    static double k_ = NAN;                                                                        \
    if (isnan (k_)) {                                                                              \
      const char *e_ = getenv (name);                                                              \
      k_ = e_ ? atof (e_) : (value);                                                               \
    }                                                                                              \
    k_;                                                                                            \
  })
