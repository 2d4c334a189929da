#include "core/fit/pf-descent.h"

#include "core/fit/knob.h"
#include "core/fit/pf-suspicion.h"
#include "core/math/pf-dense.h"
#include "core/pf-error.h"

/* The most that one step may change the logarithm of any stretch. */
#define LONGEST_STEP KNOB ("LONGEST", 0.7)

/* The fine level is linearised again once its strain has moved this far, as a root mean square. */
#define LARGEST_DRIFT KNOB ("DRIFT", 0.02)

#define MAX_HALVINGS 3

void
pf_descent_clear (PfDescent *self)
{
  pf_basis_free (self->basis);
  pf_shape_free (self->coarse);
  pf_shape_free (self->fine);
  *self = (PfDescent){ 0 };
}

static PfTolerance
get_tolerance (const PfRun *run, gboolean finally)
{
  return (PfTolerance){ KNOB ("EQTOL", 0.02) * run->problem->options.precision,
                        finally ? 0.005 : INFINITY };
}

gboolean
pf_descent_settle (PfDescent *self, PfShape *shape, const PfRun *run, gboolean finally,
                   GError **error)
{
  if (!finally && shape == self->coarse)
    g_clear_pointer (&self->basis, pf_basis_free);
  if (!finally && !pf_shape_linearise (shape, pf_run_get_threads (run), error))
    return FALSE;
  return pf_equilibrium_find (shape->body, &shape->stiffness, NULL, get_tolerance (run, finally),
                              shape->x, run->cancellable, error);
}

gboolean
pf_descent_prepare (PfDescent *self, PfShape *shape, const PfRun *run, const PfObjective *objective,
                    const GArray *rows, GError **error)
{
  int threads = pf_run_get_threads (run);

  if (shape == self->fine && !pf_shape_is_linearised (shape)) {
    self->drift = 0;
    if (!pf_shape_linearise (shape, threads, error))
      return FALSE;
  }
  if (self->basis != NULL && pf_shape_is_linearised (self->coarse))
    return TRUE;

  g_autoptr (GArray) picked = pf_objective_pick_basis (objective, run, rows);
  g_autoptr (PfBasis) basis = pf_basis_new (self->coarse);
  g_clear_pointer (&self->basis, pf_basis_free);
  if (!pf_shape_linearise (self->coarse, threads, error) ||
      !pf_basis_extend (basis, picked, threads, run->cancellable, error))
    return FALSE;
  self->basis = g_steal_pointer (&basis);
  return TRUE;
}

static double
evaluate (const PfShape *shape, PfRun *run, const PfObjective *objective)
{
  pf_binding_move (run->binding, shape->level, shape->x);

  g_autoptr (GArray) rows = pf_objective_dup_rows (objective, run);
  return pf_strain_prior_get_energy (shape->level->prior, shape->strain) +
         pf_objective_get_misfit (objective, run, rows);
}

/* The objective after a whole step, by the linear model. It changes the rows' residuals. */
static double
foresee (const PfShape *shape, const PfRun *run, const PfObjective *objective, const PfStep *step,
         GArray *rows)
{
  gsize length = 6 * (gsize) shape->level->mesh->n_vertices;
  g_autofree double *strain = g_memdup2 (shape->strain, length * sizeof (double));

  pf_dense_add_scaled (strain, 1, step->strain, length);
  for (guint i = 0; i < rows->len; i++)
    g_array_index (rows, PfRow, i).residual = step->residuals[i];
  return pf_strain_prior_get_energy (shape->level->prior, strain) +
         pf_objective_get_misfit (objective, run, rows);
}

static void
shorten (PfStep *step, const PfShape *shape, double factor)
{
  pf_dense_scale (step->strain, factor, 6 * (gsize) shape->level->mesh->n_vertices);
  pf_dense_scale (step->displacement, factor, 3 * (gsize) shape->level->mesh->n_vertices);
  pf_dense_scale (step->rigid, factor, 6);
}

/* Takes the step if that lowers the objective below @value, which it then updates. Otherwise the
 * shape is left as it was. Fails only when cancelled. */
static gboolean
try_step (PfShape *shape, PfRun *run, const PfObjective *objective, const PfStep *step,
          const PfRigidModes *modes, double *value, GError **error)
{
  gsize n = shape->level->mesh->n_vertices;
  g_autofree double *old_strain = g_memdup2 (shape->strain, 6 * n * sizeof (double));
  g_autofree double *old_x = g_memdup2 (shape->x, 3 * n * sizeof (double));

  pf_dense_add_scaled (shape->strain, 1, step->strain, 6 * n);
  pf_shape_apply_strain (shape, pf_run_get_threads (run));
  if (pf_equilibrium_find (shape->body, &shape->stiffness, step->displacement,
                           get_tolerance (run, FALSE), shape->x, run->cancellable, NULL)) {
    pf_rigid_modes_move (modes, step->rigid, shape->x);

    double reached = evaluate (shape, run, objective);
    if (reached < *value) {
      *value = reached;
      return TRUE;
    }
  }
  memcpy (shape->strain, old_strain, 6 * n * sizeof (double));
  memcpy (shape->x, old_x, 3 * n * sizeof (double));
  pf_shape_apply_strain (shape, pf_run_get_threads (run));
  return !g_cancellable_set_error_if_cancelled (run->cancellable, error);
}

static PfStep *
find_step (const PfDescent *self, const PfShape *shape, const PfRun *run,
           const PfObjective *objective, const GArray *rows, GError **error)
{
  gboolean robust = run->problem->options.robust;
  g_autofree double *noise =
    pf_objective_dup_noise (objective, run, rows, robust ? 1 : 1 + self->damping);
  g_autoptr (PfPosterior) posterior = pf_posterior_new (self->basis, rows, noise);

  if (robust) {
    g_free (pf_verdicts_new (shape, run, objective, rows, posterior));
    g_free (noise);
    noise = pf_objective_dup_noise (objective, run, rows, 1 + self->damping);
    pf_posterior_set_noise (posterior, noise);
  }

  const PfStepProblem problem = {
    .rows = rows,
    .noise = noise,
    .damping = self->damping,
    .preconditioner = posterior,
    .absolute_tolerance = KNOB ("ATOL", 0.03) / sqrt (objective->unit * (1 + self->damping)),
    .relative_tolerance = KNOB ("RTOL", 0.1),
  };

  return pf_step_new (shape, &problem, run->cancellable, error);
}

static double
get_largest (const double *values, gsize n)
{
  double largest = 0;

  for (gsize i = 0; i < n; i++)
    largest = MAX (largest, fabs (values[i]));
  return largest;
}

gboolean
pf_descent_iterate (PfDescent *self, PfShape *shape, PfRun *run, const PfObjective *objective,
                    PfStride *stride, GError **error)
{
  gsize n = shape->level->mesh->n_vertices;

  pf_binding_move (run->binding, shape->level, shape->x);
  g_autoptr (GArray) rows = pf_objective_dup_rows (objective, run);
  if (shape == self->coarse)
    g_clear_pointer (&self->basis, pf_basis_free);
  else if (self->drift > LARGEST_DRIFT)
    shape->linearised = 0;
  if (!pf_descent_prepare (self, shape, run, objective, rows, error))
    return FALSE;

  g_autoptr (PfStep) step = find_step (self, shape, run, objective, rows, error);
  if (step == NULL)
    return FALSE;

  /* The equilibrium may factor again, and the step's rigid amounts belong to these modes. */
  const PfRigidModes modes = shape->stiffness.modes;
  double before = pf_strain_prior_get_energy (shape->level->prior, shape->strain) +
                  pf_objective_get_misfit (objective, run, rows);
  double after = before, scale = MAX (before, 1e-3 * rows->len / objective->unit);
  double length = MIN (1, LONGEST_STEP / get_largest (step->strain, 6 * n));

  *stride =
    (PfStride){ .foreseen = (before - foresee (shape, run, objective, step, rows)) / scale };
  shorten (step, shape, length);
  for (int halvings = 0;; halvings++) {
    if (!try_step (shape, run, objective, step, &modes, &after, error))
      return FALSE;
    stride->moved = after < before;
    if (stride->moved || halvings == MAX_HALVINGS || stride->foreseen < KNOB ("GIVEUP", 0.03))
      break;
    shorten (step, shape, 0.5);
    length /= 2;
  }
  stride->whole = stride->moved && length == 1;
  stride->gain = (before - after) / scale;

  double size = sqrt (pf_dense_dot (step->strain, step->strain, 6 * n) / n);
  if (KNOB ("TRACE", 0))
    g_printerr ("%s nv %zu m %u s %u mu %.2f prod %2d len %.2f |dS| %.3f max %.2f obj %8.1f -> "
                "%8.1f foreseen %.3f gain %.3f fact %d cpu %.2f\n",
                shape == self->fine ? "fine  " : "coarse", n, rows->len, self->basis->stencils->len,
                self->damping, step->n_products, length, size, get_largest (step->strain, 6 * n),
                before, after, stride->foreseen, stride->gain, shape->stiffness.n_factored,
                clock () / 1e6);
  if (shape == self->fine)
    self->drift += stride->whole ? size : INFINITY;
  if (!stride->whole || stride->gain < 0.25 * stride->foreseen)
    self->damping = MAX (KNOB ("MU0", 1), 3 * self->damping);
  else if (stride->gain > 0.6 * stride->foreseen)
    self->damping /= 4;
  return TRUE;
}
