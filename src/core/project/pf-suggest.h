/* Where the next click would help a fit most. */
#pragma once

#include "core/project/pf-project.h"

typedef struct {
  double position[3]; /* on the fitted surface: LPS, mm */
  double normal[3];   /* of the surface there; unit length */
  double uncertainty; /* the expected error there; mm */
} PfSuggestion;

/* Up to @count PfSuggestion, least certain first, and well apart. Where @scan is not NULL, places
 * outside it are left out. Fails where the organ has no finished fit. */
GArray *pf_organ_suggest (const PfOrgan *self, const PfScan *scan, int count, GError **error);
