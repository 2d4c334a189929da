/* One timed fit, and the numbers that every experiment wants of it. */
#pragma once

#include "core/fit/pf-fitter.h"
#include "core/fit/published/pf-plastic-state.h"
#include "core/io/pf-json.h"

/* Fits on one thread, and ends the program where that fails. Adds a member to @parent, named after
 * the method, and lends it in @record. It holds the CPU time without meshing, the iterations, the
 * stop reason, the mean and largest error of each kind of point, and the smallest dihedral angle.
 */
PfFitResult *pf_trial_run (PfFitter *fitter, const GArray *points, const PfFitOptions *options,
                           JsonObject *parent, JsonObject **record);

/* Sets the member @name to the mean and the largest of n > 0 values. */
void pf_trial_summarise (JsonObject *record, const char *name, const double *values, int n);

/* A new array with each tet's smallest dihedral angle. */
double *pf_trial_dup_dihedrals (const PfTetMesh *mesh, const double *positions);

/* Brings a state to equilibrium, and ends the program where that fails. */
void pf_trial_settle (PfPlasticState *state);

double pf_trial_get_cpu_seconds (void);

/* Ends the program where there is an error. */
void pf_trial_check (const GError *error);
