/* The experiments of the paper, on generated geometry. Each writes its numbers into @out. */
#pragma once

#include "core/io/pf-json.h"

/* "Quantitative evaluation on ground truth" */
void pf_experiment_recovery (JsonObject *out);

/* "Comparison to augmented deformation transfer", and "Comparison to surface-based methods" */
void pf_experiment_beams (JsonObject *out);

/* "Comparison to variational methods" */
void pf_experiment_bar (JsonObject *out);

/* "Second-order methods produce spiky outputs as the tet mesh is refined" */
void pf_experiment_spike (JsonObject *out);

/* "Solving a single linear system of equations with H" */
void pf_experiment_solvers (JsonObject *out);

/* "Convergence plots", "Output ICP error histograms" and "Minimum tetrahedral dihedral angles" */
void pf_experiment_convergence (JsonObject *out);
