/* Finds the boundary along a profile, and knows from a test on the user's own markers how far it
 * can be trusted. Lengths are in steps of the profiles. */
#pragma once

#include "core/refine/pf-profile.h"

typedef struct PfBoundaryFinder PfBoundaryFinder;

typedef struct {
  double offset;   /* from the middle of the profile, outward */
  double variance; /* of its error */
} PfFinding;

/* @lessons cross the boundary at their middle. @doubt is the standard deviation of the distance
 * from the present surface to the boundary. Returns NULL where, in the test, the scan did not tell
 * clearly more than that surface does. */
PfBoundaryFinder *pf_boundary_finder_new (const PfProfile *lessons, int n_lessons, double doubt);
void pf_boundary_finder_free (PfBoundaryFinder *self);

/* The boundary is expected at the profile's middle, give or take @doubt. Returns FALSE where there
 * is none in sight, or more than one. */
gboolean pf_boundary_finder_search (const PfBoundaryFinder *self, const PfProfile *profile,
                                    double doubt, PfFinding *finding);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfBoundaryFinder, pf_boundary_finder_free)
