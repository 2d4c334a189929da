/* Learns what the boundary looks like from profiles that cross it at their middle. */
#pragma once

#include "core/refine/pf-profile.h"

typedef struct PfBoundaryForest PfBoundaryForest;

PfBoundaryForest *pf_boundary_forest_new (const PfProfile *lessons, int n_lessons);
void pf_boundary_forest_free (PfBoundaryForest *self);

/* How much each offset of a profile looks like the boundary, from 0 to 1. Unless @unseen is -1,
 * only the trees that did not learn from that lesson have a say, which makes a fair test of it. */
void pf_boundary_forest_score (const PfBoundaryForest *self, const PfProfile *profile, int unseen,
                               double scores[PF_PROFILE_OFFSETS]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfBoundaryForest, pf_boundary_forest_free)
