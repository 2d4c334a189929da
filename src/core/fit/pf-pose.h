/* Where a fit starts: a rotation, scale and shift of the template. */
#pragma once

#include "core/math/pf-transform.h"
#include "core/pf-point.h"

/* The similarity that the active landmarks and attachments give. Fails with PF_ERROR_INPUT where
 * there are fewer than three, or they lie on a line. */
gboolean pf_pose_from_pairs (const GArray *points, PfTransform *pose, GError **error);

/* Whether the points are enough to start a fit, by pairs, by markers, or from a pose set by hand.
 * It is quick, and its message says what to add. */
gboolean pf_pose_check_points (const GArray *points, gboolean has_pose, GError **error);
