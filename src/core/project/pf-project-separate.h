/* Removes the overlaps between the organs of a project, or of several on one scan. */
#pragma once

#include "core/contact/pf-overlap.h"
#include "core/pf-progress.h"
#include "core/project/pf-project.h"

/* An organ that has a place in the scan, as contact sees it. It is rigid where it is fixed, is
 * marked as a bone, or carries another's attachments. */
PfPlacedOrgan pf_project_place_organ (const PfProject *self, const PfOrgan *organ);

/* Separates all the organs that have a place in the scan, in n fresh copies. A result that was
 * stale stays so. Returns how many organs moved, or -1. */
int pf_projects_separate (PfProject *const *projects, int n, const PfProgress *progress,
                          GError **error);
