/* The method of Wang, Matcuk and Barbič, "Modeling of Personalized Anatomy using Plastic Strains",
 * as they published it. Comments in this folder name its sections and keep its symbols;
 * docs/published-method.md lists where the code departs from it.
 *
 * This file has its "Initial guess" and its "Optimization stages and stopping criteria". */
#pragma once

#include "core/fit/pf-run.h"

/* Fits from the run's pose, on the fine level, whose stiffness matrix it overwrites. */
PfFitResult *pf_published_fit (PfRun *run, GError **error);
