#include "pf-trial.h"

#include <stdlib.h>
#include <time.h>

#include "core/math/pf-statistics.h"

double
pf_trial_get_cpu_seconds (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

void
pf_trial_check (const GError *error)
{
  if (error == NULL)
    return;
  g_printerr ("%s\n", error->message);
  exit (1);
}

void
pf_trial_settle (PfPlasticState *state)
{
  g_autoptr (GError) error = NULL;

  if (pf_stiffness_update (&state->stiffness, state->body, state->x, NULL, &error))
    pf_plastic_state_settle (state, NULL, NULL, &error);
  pf_trial_check (error);
}

void
pf_trial_summarise (JsonObject *record, const char *name, const double *values, int n)
{
  double mean = 0, largest = 0;

  for (int i = 0; i < n; i++) {
    mean += values[i] / n;
    largest = MAX (largest, values[i]);
  }
  pf_json_set_numbers (record, name, (double[]){ mean, largest }, 2);
}

double *
pf_trial_dup_dihedrals (const PfTetMesh *mesh, const double *positions)
{
  double *angles = g_new (double, mesh->n_tets);

  for (int t = 0; t < mesh->n_tets; t++)
    angles[t] = pf_tet_mesh_get_smallest_dihedral (mesh, positions, t);
  return angles;
}

static void
record_errors (const PfFitResult *result, JsonObject *record)
{
  static const char *const names[PF_N_POINT_KINDS] = {
    [PF_POINT_LANDMARK] = "landmark_error",
    [PF_POINT_MARKER] = "marker_error",
    [PF_POINT_ATTACHMENT] = "attachment_error",
  };
  g_autofree double *errors = g_new (double, result->points->len);

  for (PfPointKind kind = 0; kind < PF_N_POINT_KINDS; kind++) {
    int n = 0;

    for (guint i = 0; i < result->points->len; i++)
      if (g_array_index (result->points, PfPointFit, i).kind == kind)
        errors[n++] = g_array_index (result->points, PfPointFit, i).error;
    if (n > 0)
      pf_trial_summarise (record, names[kind], errors, n);
    if (kind == PF_POINT_MARKER)
      pf_json_set_numbers (record, "marker_errors", errors, n);
  }
}

PfFitResult *
pf_trial_run (PfFitter *fitter, const GArray *points, const PfFitOptions *options,
              JsonObject *parent, JsonObject **record)
{
  const PfFitProblem problem = { .points = points, .options = *options, .threads = 1 };
  g_autoptr (GError) error = NULL;

  pf_fitter_wait_for_mesh (fitter, NULL, &error);
  pf_trial_check (error);
  double began = pf_trial_get_cpu_seconds ();
  PfFitResult *result = pf_fitter_run (fitter, &problem, NULL, &error);
  pf_trial_check (error);

  *record = pf_json_add_object (parent, options->method == PF_METHOD_FAST ? "fast" : "published");
  pf_json_set_number (*record, "seconds", pf_trial_get_cpu_seconds () - began);
  json_object_set_int_member (*record, "tets", result->mesh->n_tets);
  json_object_set_int_member (*record, "iterations", result->history->len);
  json_object_set_string_member (*record, "stop", pf_stop_reason_get_name (result->stop_reason));
  record_errors (result, *record);

  g_autofree double *angles = pf_trial_dup_dihedrals (result->mesh, result->positions);
  pf_json_set_number (*record, "dihedral", pf_quantile (angles, result->mesh->n_tets, 0));
  return result;
}
