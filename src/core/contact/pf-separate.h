/* Removes interpenetration by an elastic contact solve. */
#pragma once

#include "core/contact/pf-overlap.h"
#include "core/pf-progress.h"

/* Pushes n organs out of each other. Only tets within five rings of an overlap move, and none is
 * inverted. Overlaps between two rigid organs are left alone.
 *
 * Returns a PfFitResult for each organ: a new one where it moved, its own where it did not, and
 * NULL where it had none. One that could not be freed of its overlap has a warning. */
GPtrArray *pf_separate (const PfPlacedOrgan *organs, int n, const PfProgress *progress,
                        GError **error);
