/* A fit's result after contact has moved some of its tets. */
#pragma once

#include "core/contact/pf-hull.h"

/* A copy of the hull's result, with its tet vertices moved by @displacements as the hull already
 * is. The change of shape becomes plastic strain, so the organ stays as it is once contact ends. */
PfFitResult *pf_displace_result (const PfHull *hull, const double *displacements);
