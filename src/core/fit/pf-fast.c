#include "core/fit/pf-fast.h"

#include "core/fit/knob.h"
#include "core/fit/pf-coverage.h"
#include "core/fit/pf-pulls.h"
#include "core/fit/pf-transfer.h"
#include "core/fit/pf-uncertainty.h"
#include "core/math/pf-dense.h"

/* A fit has converged when a step takes less than this share off the objective. */
#define SETTLED KNOB ("SETTLED", 0.1)

/* The same for a stage on the way, which need only bring the next one within reach. */
#define ROUGHLY_SETTLED KNOB ("ROUGH", 0.6)

/* The tension of evenly spread markers, over that of the same number strewn at random. Even ones
 * rule out a gap far more firmly. */
#define EVEN_TENSION KNOB ("TENSION", 4)

/* Past this tightness, the coarse level's own faults are as large as the markers' deviation. */
#define COARSE_TIGHTNESS KNOB ("CTIGHT", 1)

/* The share of a fit that is done when it leaves the coarse level. */
#define COARSE_SHARE 0.6

typedef struct {
  PfDescent *descent;
  PfRun *run;
  double *distrust; /* by point */
  PfCoverage coverage;
  double shedding;
  double progress;
  PfStopReason stop_reason;
} Fit;

static void
fit_clear (Fit *self)
{
  g_free (self->distrust);
  pf_coverage_clear (&self->coverage);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Fit, fit_clear)

/* With the tension that the track has. It moves the binding there. */
static PfObjective
get_objective (Fit *self, const PfTrack *track, double tightness)
{
  PfRun *run = self->run;
  PfObjective objective = pf_objective_new (run, tightness, self->distrust);

  pf_binding_move (run->binding, track->shape->level, track->shape->x);
  pf_coverage_update (&self->coverage, run->binding, pf_model_get_surface (run->model)->n_vertices,
                      run->points);
  objective.coverage = self->coverage.weights;
  objective.tension = track->tension;
  return objective;
}

/* m markers on an area A give the tension m / A, in a model whose variances are right. Ours are
 * too small by the factor 2 E / m, where E is the strain's penalty. So a template that fits with
 * little strain feels little tension. */
static double
find_tension (const Fit *self)
{
  const PfShape *shape = self->descent->coarse.shape;

  return EVEN_TENSION * self->coverage.evenness * 2 *
         pf_strain_prior_get_energy (shape->level->prior, shape->strain) /
         pf_binding_get_area (self->run->binding);
}

static void
adapt_shedding (Fit *self, const PfStride *stride)
{
  if (!stride->whole || stride->gain < KNOB ("BAD", 0.6) * stride->foreseen)
    self->shedding /= 3;
  else if (stride->gain > KNOB ("GOOD", 0.85) * stride->foreseen)
    self->shedding = MIN (1, 2 * self->shedding);
}

/* Iterates until the gain falls below @settled, while the progress closes in on @goal. */
static gboolean
converge (Fit *self, PfTrack *track, const PfObjective *objective, double settled, double goal,
          GError **error)
{
  const PfShape *shape = track->shape;
  int failures = 0;

  self->stop_reason = PF_STOP_ITERATION_LIMIT;
  for (int i = 0; i < self->run->problem->options.max_iterations; i++) {
    PfStride stride;

    if (!pf_descent_iterate (self->descent, track, self->run, objective, self->shedding, &stride,
                             error))
      return FALSE;
    adapt_shedding (self, &stride);
    self->progress += (goal - self->progress) / 2;
    if (stride.moved)
      pf_run_report (self->run, shape->level, shape->body, shape->x, self->progress);

    /* A marker that changes triangles makes a kink that no linear model foresees. */
    if (stride.foreseen < settled ||
        (stride.gain < settled && stride.foreseen < KNOB ("NEAR", 3) * settled)) {
      self->stop_reason = PF_STOP_CONVERGED;
      break;
    }
    failures = stride.gain > 0.1 * settled ? 0 : failures + 1;
    if (failures == 3) {
      self->stop_reason = PF_STOP_STALLED;
      break;
    }
  }
  self->progress = goal;
  return TRUE;
}

/* Whether the run has an automatic marker that the coarse level has not been fitted to. */
static gboolean
has_new_automatic (const Fit *self)
{
  const GArray *pulls = self->descent->coarse.pulls, *points = self->run->points;
  g_autoptr (GHashTable) known = g_hash_table_new ((GHashFunc) pf_point_hash, (GEqualFunc) pf_point_is_alike);

  for (guint k = 0; k < pulls->len; k++)
    g_hash_table_add (known, &g_array_index (pulls, PfPull, k).point);
  for (guint i = 0; i < points->len; i++)
    if (pf_points_get (points, i)->automatic && !g_hash_table_contains (known, pf_points_get (points, i)))
      return TRUE;
  return FALSE;
}

/* Automatic markers were found near a finished fit of the user's points, and only from there do
 * they bind to the right side of a thin part. So they come in after the stages, loosely at first. */
static gboolean
admit_automatic (Fit *self, GError **error)
{
  PfTrack *track = &self->descent->coarse;
  PfObjective objective = get_objective (self, track, 1);

  pf_track_clear (&self->descent->fine);
  pf_run_enter (self->run, PF_PHASE_COARSE);
  for (int stage = 2; stage >= 0; stage--) {
    objective.automatic = pow (4, stage);
    if (!converge (self, track, &objective, ROUGHLY_SETTLED, COARSE_SHARE, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
has_manual_point (const PfRun *run)
{
  for (guint i = 0; i < run->points->len; i++)
    if (!pf_points_get (run->points, i)->automatic)
      return TRUE;
  return FALSE;
}

static gboolean
run_stages (Fit *self, GError **error)
{
  PfRun *run = self->run;
  PfTrack *track = &self->descent->coarse;
  int n_stages = run->problem->options.stages;
  int n_markers = pf_points_count_active (run->points, PF_POINT_MARKER);
  gboolean loose = pf_points_count_active (run->points, PF_POINT_ATTACHMENT) > 0;

  self->shedding = 1;
  for (int stage = n_markers < (int) run->points->len ? -1 : 0; stage < n_stages; stage++) {
    PfObjective objective = get_objective (self, track, COARSE_TIGHTNESS * stage / (n_stages - 1));

    objective.automatic = has_manual_point (run) ? INFINITY : 1;
    if (stage > 0)
      objective.tension = find_tension (self);
    if (KNOB ("TRACE", 0))
      g_printerr ("stage %d even %.2f c %.2f\n", stage, self->coverage.evenness, self->shedding);
    if (objective.attached && loose) {
      loose = FALSE;
      pf_run_attach (run, track->shape->level, track->shape->body);
      if (!pf_track_relax (track, run, error))
        return FALSE;
    }
    if (!converge (self, track, &objective, ROUGHLY_SETTLED,
                   COARSE_SHARE * (stage + 2) / (n_stages + 1), error))
      return FALSE;
  }
  return TRUE;
}

static PfShape *
shape_new (const PfRun *run, const PfLevel *level)
{
  const PfMaterial material = pf_run_get_material (run);
  PfShape *shape = pf_shape_new (level, &run->pose, &material);

  shape->stiffness.least_relief = KNOB ("REL", PF_SLIGHT_RELIEF);
  return shape;
}

/* The track of the full mesh, which this starts where the fit has not got there yet. */
static PfTrack *
get_last_track (Fit *self, GError **error)
{
  PfDescent *descent = self->descent;
  const PfLevel *level = pf_run_wait (self->run, PF_LEVEL_FINE, error);

  if (level == NULL)
    return NULL;
  if (level == descent->coarse.shape->level)
    return &descent->coarse;
  if (descent->fine.shape != NULL)
    return &descent->fine;

  pf_track_start (&descent->fine, shape_new (self->run, level), &descent->coarse);
  if (pf_track_take_over (&descent->fine, descent->coarse.shape, self->run, error))
    return &descent->fine;
  pf_track_clear (&descent->fine);
  return NULL;
}

static PfFitResult *
dup_result (Fit *self, const PfShape *shape, PfStopReason stop_reason)
{
  PfFitResult *result = pf_run_dup_result (self->run, shape->level, shape->body, shape->x);

  result->stop_reason = stop_reason;
  return result;
}

static gboolean
assess (Fit *self, const PfShape *shape, const PfObjective *objective, PfFitResult *result,
        GError **error)
{
  g_autoptr (GArray) rows = pf_objective_dup_rows (objective, self->run);
  g_autoptr (PfPosterior) posterior =
    pf_descent_dup_posterior (self->descent, self->run, objective, rows, error);

  if (posterior == NULL)
    return FALSE;

  g_autofree PfVerdict *verdicts = pf_verdicts_new (shape, self->run, objective, rows, posterior);
  pf_verdicts_apply (verdicts, self->run, objective, result);
  pf_uncertainty_assess (posterior, self->descent->coarse.shape->level, self->run, verdicts,
                         result);
  return TRUE;
}

/* Converges on the full mesh, and says how far the result can be trusted. The coarse level has
 * settled where the surface slides to, so nothing is shed here. */
static PfFitResult *
finish (Fit *self, GError **error)
{
  pf_run_enter (self->run, PF_PHASE_FINE);

  PfTrack *track = get_last_track (self, error);
  if (track == NULL)
    return NULL;

  const PfObjective objective = get_objective (self, track, 1);
  self->shedding = KNOB ("CAPF", 0);
  if (!converge (self, track, &objective, SETTLED, 0.95, error) ||
      !pf_track_polish (track, self->run, error))
    return NULL;

  pf_run_enter (self->run, PF_PHASE_ANALYSIS);
  g_autoptr (PfFitResult) result = dup_result (self, track->shape, self->stop_reason);
  return assess (self, track->shape, &objective, result, error) ? g_steal_pointer (&result) : NULL;
}

PfFitResult *
pf_fast_fit (PfDescent *descent, PfRun *run, GError **error)
{
  g_auto (Fit) fit = { descent, run, .distrust = g_new0 (double, run->points->len) };
  const PfLevel *level = pf_run_wait (run, PF_LEVEL_COARSE, error);

  pf_descent_clear (descent);
  if (level == NULL)
    return NULL;
  pf_run_enter (run, PF_PHASE_COARSE);
  pf_track_start (&descent->coarse, shape_new (run, level), NULL);
  if (!run_stages (&fit, error) || (has_new_automatic (&fit) && !admit_automatic (&fit, error))) {
    pf_descent_clear (descent);
    return NULL;
  }
  return run->problem->preview ? dup_result (&fit, descent->coarse.shape, PF_STOP_PREVIEW)
                               : finish (&fit, error);
}

/* Gives the coarse basis the rows that are new to a track, and sets @wanted (by row) to how far
 * those ask the surface to move. A basis that has grown too large is dropped instead. */
static gboolean
extend_basis (Fit *self, const PfTrack *track, const PfObjective *objective, const GArray *rows,
              double *wanted, GError **error)
{
  PfTrack *coarse = &self->descent->coarse;
  g_auto (PfPullMatch) match = pf_pulls_match (track->pulls, self->run->points, rows);
  g_autoptr (GArray) fresh = g_array_new (FALSE, FALSE, sizeof (PfRow));

  for (guint i = 0; i < rows->len; i++)
    if (match.fresh[i]) {
      wanted[i] = -g_array_index (rows, PfRow, i).residual;
      g_array_append_val (fresh, g_array_index (rows, PfRow, i));
    }
  if (!pf_track_is_prepared (coarse, INFINITY) ||
      coarse->basis->rows->len + fresh->len >
        1.25 * MIN ((guint) objective->basis_size, rows->len)) {
    g_clear_pointer (&coarse->basis, pf_basis_free);
    return TRUE;
  }
  return pf_basis_extend (coarse->basis, fresh, pf_run_get_threads (self->run),
                          self->run->cancellable, error);
}

/* Shows at once where new and moved points will take the surface. It is the coarse level's linear
 * answer to their residuals alone, which takes no solve on the fine level. */
static gboolean
foreshadow (Fit *self, GError **error)
{
  PfRun *run = self->run;
  const PfTrack *coarse = &self->descent->coarse;
  const PfShape *fine = self->descent->fine.shape;
  const PfObjective objective = pf_objective_new (run, 1, self->distrust);

  pf_binding_move (run->binding, fine->level, fine->x);
  g_autoptr (GArray) rows = pf_objective_dup_rows (&objective, run);
  g_autofree double *wanted = g_new0 (double, rows->len);
  if (!extend_basis (self, &self->descent->fine, &objective, rows, wanted, error))
    return FALSE;
  if (coarse->basis == NULL || pf_dense_dot (wanted, wanted, rows->len) == 0)
    return TRUE;

  int n = fine->level->mesh->n_vertices;
  g_autoptr (PfPosterior) posterior =
    pf_descent_dup_posterior (self->descent, run, &objective, rows, error);
  g_autofree double *displacement = g_new (double, 3 * coarse->shape->level->mesh->n_vertices);
  g_autofree double *x = g_new (double, 3 * n);
  if (posterior == NULL)
    return FALSE;
  pf_posterior_predict (posterior, wanted, 1, displacement);
  pf_anchors_apply (fine->parents, n, coarse->shape->level->mesh, displacement, x);
  pf_dense_add_scaled (x, 1, fine->x, 3 * n);
  pf_run_report (run, fine->level, fine->body, x, self->progress);
  return TRUE;
}

/* One step on the coarse level. */
static PfFitResult *
preview (Fit *self, GError **error)
{
  PfTrack *track = &self->descent->coarse;
  PfBody *body = track->shape->body;
  PfStride stride;

  pf_run_enter (self->run, PF_PHASE_COARSE);
  pf_run_attach (self->run, track->shape->level, body);
  if (body->springs->len > 0 && !pf_track_settle (track, self->run, NULL, error))
    return NULL;

  const PfObjective objective = get_objective (self, track, COARSE_TIGHTNESS);
  if (!pf_descent_iterate (self->descent, track, self->run, &objective, 0, &stride, error))
    return NULL;
  return dup_result (self, track->shape, PF_STOP_PREVIEW);
}

PfFitResult *
pf_fast_refit (PfDescent *descent, PfRun *run, GError **error)
{
  g_auto (Fit) fit = { descent, run, .distrust = g_new0 (double, run->points->len),
                       .progress = 0.1 };

  if (run->problem->preview)
    return preview (&fit, error);
  if (has_new_automatic (&fit) && !admit_automatic (&fit, error))
    return NULL;
  pf_run_enter (run, PF_PHASE_FINE);
  if (descent->fine.shape != NULL && !foreshadow (&fit, error))
    return NULL;
  return finish (&fit, error);
}
