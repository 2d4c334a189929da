#include "core/fit/pf-fast.h"

#include "core/fit/knob.h"
#include "core/fit/pf-uncertainty.h"
#include "core/math/pf-dense.h"

/* A level has converged when a step takes less than this share off the objective. */
#define SETTLED KNOB ("SETTLED", 0.03)

/* The same for a stage on the way, which need only bring the next one within reach. */
#define ROUGHLY_SETTLED KNOB ("ROUGH", 0.5)

/* A preview holds the markers a little loosely, which takes half the rows in its basis. */
#define PREVIEW_TIGHTNESS 0.75

/* The share of a fit that is done when it leaves the coarse level. */
#define COARSE_SHARE 0.6

typedef struct {
  PfDescent *descent;
  PfRun *run;
  double *distrust;
  double progress;
  PfStopReason stop_reason;
} Fit;

static PfObjective
get_objective (const Fit *self, double tightness)
{
  return pf_objective_new (self->run, self->descent->coarse->level, tightness, self->distrust);
}

/* Iterates until the gain falls below @settled, while the progress closes in on @goal. */
static gboolean
converge (Fit *self, PfShape *shape, const PfObjective *objective, double settled, double goal,
          GError **error)
{
  int failures = 0;

  self->stop_reason = PF_STOP_ITERATION_LIMIT;
  for (int i = 0; i < self->run->problem->options.max_iterations; i++) {
    PfStride stride;

    if (!pf_descent_iterate (self->descent, shape, self->run, objective, &stride, error))
      return FALSE;
    self->progress += (goal - self->progress) / 2;
    if (stride.moved)
      pf_run_report (self->run, shape->level, shape->body, shape->x, self->progress);

    failures = stride.moved ? 0 : failures + 1;
    if (stride.foreseen < settled ||
        (stride.gain < settled && (stride.whole || stride.foreseen < KNOB ("NEAR", 4) * settled))) {
      self->stop_reason = PF_STOP_CONVERGED;
      break;
    }
    if (failures == 3) {
      self->stop_reason = PF_STOP_STALLED;
      break;
    }
  }
  self->progress = goal;
  return TRUE;
}

static gboolean
run_stages (Fit *self, GError **error)
{
  PfRun *run = self->run;
  PfShape *shape = self->descent->coarse;
  int n_stages = run->problem->options.stages;
  int n_markers = pf_points_count_active (run->points, PF_POINT_MARKER);
  gboolean has_attachments = pf_points_count_active (run->points, PF_POINT_ATTACHMENT) > 0;

  for (int stage = n_markers < (int) run->points->len ? -1 : 0; stage < n_stages; stage++) {
    PfObjective objective = get_objective (self, (double) stage / (n_stages - 1));

    objective.automatic = INFINITY;
    if (KNOB ("TRACE", 0))
      g_printerr ("stage %d\n", stage);
    if (objective.attached && has_attachments && shape->body->springs->len == 0) {
      pf_run_attach (run, shape->level, shape->body);
      if (!pf_descent_settle (self->descent, shape, run, FALSE, error))
        return FALSE;
    }
    if (!converge (self, shape, &objective,
                   stage == n_stages - 1 ? KNOB ("LASTC", 0.5) : ROUGHLY_SETTLED,
                   COARSE_SHARE * (stage + 2) / (n_stages + 1), error))
      return FALSE;
  }
  return TRUE;
}

/* Automatic markers were found near a finished fit of the user's points, and only from there do
 * they bind to the right side of a thin part. So they come in after the stages, loosely at first.
 */
static gboolean
admit_automatic (Fit *self, GError **error)
{
  PfObjective objective = get_objective (self, 1);

  g_clear_pointer (&self->descent->fine, pf_shape_free);
  pf_run_enter (self->run, PF_PHASE_COARSE);
  for (int stage = KNOB ("AUTOS", 2); stage >= 0; stage--) {
    objective.automatic = pow (4, stage);
    if (!converge (self, self->descent->coarse, &objective, ROUGHLY_SETTLED, COARSE_SHARE, error))
      return FALSE;
  }
  return TRUE;
}

/* Whether an automatic marker is among the points that @changed marks, or among all for NULL. */
static gboolean
has_automatic (const PfRun *run, const gboolean *changed)
{
  for (guint i = 0; i < run->points->len; i++)
    if (pf_points_get (run->points, i)->automatic && (changed == NULL || changed[i]))
      return TRUE;
  return FALSE;
}

static gboolean
start_fine (Fit *self, const PfLevel *level, GError **error)
{
  PfDescent *descent = self->descent;
  const PfMaterial material = pf_run_get_material (self->run);

  descent->fine = pf_shape_new (level, &self->run->pose, &material);
  descent->drift = 0;
  pf_shape_take_over (descent->fine, descent->coarse, pf_run_get_threads (self->run));
  pf_run_attach (self->run, level, descent->fine->body);
  if (pf_descent_settle (descent, descent->fine, self->run, FALSE, error))
    return TRUE;
  g_clear_pointer (&descent->fine, pf_shape_free);
  return FALSE;
}

static PfFitResult *
dup_result (Fit *self, const PfShape *shape, PfStopReason stop_reason)
{
  PfFitResult *result = pf_run_dup_result (self->run, shape->level, shape->body, shape->x);

  result->stop_reason = stop_reason;
  return result;
}

static gboolean
assess (Fit *self, PfShape *shape, const PfObjective *objective, PfFitResult *result,
        GError **error)
{
  PfDescent *descent = self->descent;
  g_autoptr (GArray) rows = pf_objective_dup_rows (objective, self->run);

  if (!pf_descent_prepare (descent, shape, self->run, objective, rows, error))
    return FALSE;

  g_autofree double *noise = pf_objective_dup_noise (objective, self->run, rows, 1);
  g_autoptr (PfPosterior) posterior = pf_posterior_new (descent->basis, rows, noise);
  g_autofree PfVerdict *verdicts = pf_verdicts_new (shape, self->run, objective, rows, posterior);
  pf_verdicts_apply (verdicts, self->run, objective, result);
  pf_uncertainty_assess (posterior, descent->coarse->level, self->run, verdicts, result);
  return TRUE;
}

/* Converges on the fine level, and says how far the result can be trusted. */
static PfFitResult *
finish (Fit *self, GError **error)
{
  PfDescent *descent = self->descent;
  PfRun *run = self->run;
  const PfObjective objective = get_objective (self, 1);
  const PfLevel *level = pf_run_wait (run, PF_LEVEL_FINE, error);

  pf_run_enter (run, PF_PHASE_FINE);
  if (level == NULL || (level != descent->coarse->level && descent->fine == NULL &&
                        !start_fine (self, level, error)))
    return NULL;

  PfShape *shape = descent->fine != NULL ? descent->fine : descent->coarse;
  if (!converge (self, shape, &objective, SETTLED, 0.95, error) ||
      !pf_descent_settle (descent, shape, run, TRUE, error))
    return NULL;

  pf_run_enter (run, PF_PHASE_ANALYSIS);
  g_autoptr (PfFitResult) result = dup_result (self, shape, self->stop_reason);
  return assess (self, shape, &objective, result, error) ? g_steal_pointer (&result) : NULL;
}

/* What follows the coarse level's stages. */
static PfFitResult *
conclude (Fit *self, GError **error)
{
  return self->run->problem->preview ? dup_result (self, self->descent->coarse, PF_STOP_PREVIEW)
                                     : finish (self, error);
}

PfFitResult *
pf_fast_fit (PfDescent *descent, PfRun *run, GError **error)
{
  g_autofree double *distrust = g_new0 (double, run->points->len);
  Fit fit = { .descent = descent, .run = run, .distrust = distrust };
  const PfMaterial material = pf_run_get_material (run);
  const PfLevel *level = pf_run_wait (run, PF_LEVEL_COARSE, error);

  pf_descent_clear (descent);
  if (level == NULL)
    return NULL;
  pf_run_enter (run, PF_PHASE_COARSE);
  descent->coarse = pf_shape_new (level, &run->pose, &material);
  if (!run_stages (&fit, error) || (has_automatic (run, NULL) && !admit_automatic (&fit, error))) {
    pf_descent_clear (descent);
    return NULL;
  }
  return conclude (&fit, error);
}

/* Shows at once where the changed points will take the surface. It is the coarse level's linear
 * answer to their residuals alone, which takes no solve on the fine level. */
static gboolean
foreshadow (Fit *self, const gboolean *changed, GError **error)
{
  PfRun *run = self->run;
  PfDescent *descent = self->descent;
  const PfShape *fine = descent->fine;
  const PfObjective objective = get_objective (self, 1);

  pf_binding_move (run->binding, fine->level, fine->x);
  g_autoptr (GArray) rows = pf_objective_dup_rows (&objective, run);
  g_autoptr (GArray) fresh = g_array_new (FALSE, FALSE, sizeof (PfRow));
  g_autofree double *wanted = g_new0 (double, rows->len);
  for (guint i = 0; i < rows->len; i++) {
    const PfRow *row = &g_array_index (rows, PfRow, i);

    if (changed[row->point]) {
      wanted[i] = -row->residual;
      g_array_append_vals (fresh, row, 1);
    }
  }
  if (fresh->len == 0 || descent->basis == NULL)
    return TRUE;
  if (descent->basis->stencils->len + fresh->len >
      1.25 * MIN ((guint) objective.basis_size, rows->len)) {
    g_clear_pointer (&descent->basis, pf_basis_free);
    return TRUE;
  }
  if (!pf_basis_extend (descent->basis, fresh, pf_run_get_threads (run), run->cancellable, error))
    return FALSE;

  int n = fine->level->mesh->n_vertices;
  g_autofree double *noise = pf_objective_dup_noise (&objective, run, rows, 1);
  g_autoptr (PfPosterior) posterior = pf_posterior_new (descent->basis, rows, noise);
  g_autofree double *displacement = g_new (double, 3 * descent->coarse->level->mesh->n_vertices);
  g_autofree double *x = g_new (double, 3 * n);
  pf_posterior_predict (posterior, wanted, 1, displacement);
  pf_anchors_apply (fine->parents, n, descent->coarse->level->mesh, displacement, x);
  pf_dense_add_scaled (x, 1, fine->x, 3 * n);
  pf_run_report (run, fine->level, fine->body, x, self->progress);
  return TRUE;
}

static PfFitResult *
preview (Fit *self, GError **error)
{
  PfShape *shape = self->descent->coarse;
  const PfObjective objective = get_objective (self, PREVIEW_TIGHTNESS);
  PfStride stride;

  pf_run_enter (self->run, PF_PHASE_COARSE);
  pf_run_attach (self->run, shape->level, shape->body);
  if (shape->body->springs->len > 0 &&
      !pf_descent_settle (self->descent, shape, self->run, FALSE, error))
    return NULL;
  if (!pf_descent_iterate (self->descent, shape, self->run, &objective, &stride, error))
    return NULL;
  return dup_result (self, shape, PF_STOP_PREVIEW);
}

PfFitResult *
pf_fast_refit (PfDescent *descent, PfRun *run, const gboolean *changed, GError **error)
{
  g_autofree double *distrust = g_new0 (double, run->points->len);
  Fit fit = { .descent = descent, .run = run, .distrust = distrust, .progress = 0.1 };

  descent->damping = 0;
  if (has_automatic (run, changed)) {
    return admit_automatic (&fit, error) ? conclude (&fit, error) : NULL;
  }
  if (run->problem->preview)
    return preview (&fit, error);
  pf_run_enter (run, PF_PHASE_FINE);
  if (descent->fine != NULL && !foreshadow (&fit, changed, error))
    return NULL;
  return finish (&fit, error);
}
