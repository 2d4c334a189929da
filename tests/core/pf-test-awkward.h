/* Templates with the faults that real ones have. Each is about 100 mm long. */
#pragma once

#include "core/mesh/pf-surface.h"

typedef struct {
  const char *name;
  PfSurface *(*make) (void);
  const char *repair; /* words that the list of repairs must hold, or NULL where it is empty */
  double volume;      /* of the solid that it means, relative to the sound organ's; 0 for unknown */
} PfTestAwkward;

/* Ends with a NULL name. The first is the sound organ. */
extern const PfTestAwkward pf_test_awkward[];

PfSurface *pf_test_awkward_new (const char *name);
