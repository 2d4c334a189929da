/* A fitter's life: errors, iterates, cancelling, refits, warnings and suspects. */
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"
#include "pf-test-patient.h"
#include "pf-test-shapes.h"

#define N_LANDMARKS 8
#define N_MARKERS 100

typedef struct {
  PfTestPatient *patient;
  PfFitter *fitter;
  PfFitProblem problem;
} Fixture;

static void
set_up (Fixture *self, gconstpointer n_tets)
{
  g_autoptr (PfSurface) template = pf_test_blob_new (20, (double[]){ 40, 28, 20 }, 0.3);

  self->patient = pf_test_patient_new (template, 3, 0.5);
  pf_test_patient_add_points (self->patient, PF_POINT_LANDMARK, N_LANDMARKS);
  pf_test_patient_add_points (self->patient, PF_POINT_MARKER, N_MARKERS);
  self->fitter = pf_fitter_new (template, GPOINTER_TO_INT (n_tets));
  self->problem = pf_test_patient_get_problem (self->patient);
}

static void
tear_down (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  pf_fitter_unref (self->fitter);
  pf_test_patient_free (self->patient);
}

static PfPoint *
get_point (const Fixture *self, guint index)
{
  return pf_points_get (self->patient->points, index);
}

static const PfPointFit *
get_fit (const PfFitResult *result, guint index)
{
  return &g_array_index (result->points, PfPointFit, index);
}

/* Moves a point away from the middle of the organ. */
static void
push_out (const Fixture *self, guint index, double distance)
{
  double low[3], high[3], outward[3], *position = get_point (self, index)->position;

  pf_surface_get_bounds (self->patient->truth, NULL, low, high);
  for (int k = 0; k < 3; k++)
    outward[k] = position[k] - (low[k] + high[k]) / 2;
  pf_vec3_normalize (outward);
  pf_vec3_add_scaled (position, distance, outward, position);
}

static void
assert_refused (Fixture *self, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (pf_fitter_run (self->fitter, &self->problem, NULL, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_INPUT);
  g_assert_nonnull (strstr (error->message, cause));
}

static void
test_bad_problems_are_named (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  self->problem.options.precision = NAN;
  assert_refused (self, "Click precision");
  self->problem.options = pf_fit_options_default ();

  g_array_set_size (self->patient->points, 3);
  pf_vec3_copy (get_point (self, 0)->position, get_point (self, 2)->position);
  assert_refused (self, "collinear in the scan");
  pf_vec3_copy (get_point (self, 0)->template_position, get_point (self, 2)->template_position);
  assert_refused (self, "collinear on the template");
  get_point (self, 2)->disabled = TRUE;
  assert_refused (self, "Too few landmarks: there are 2");

  const PfTransform collapsed = { 0 };
  self->problem.pose = &collapsed;
  assert_refused (self, "absurd size");
  self->problem.options.method = PF_METHOD_PUBLISHED;
  assert_refused (self, "absurd size");
  g_array_set_size (self->patient->points, 0);
  assert_refused (self, "Too few landmarks: there are 0");
}

typedef struct {
  GPtrArray *iterates;
  guint cancel_at;
  GCancellable *cancellable;
} Listener;

static void
listen_to_fit (const PfFitResult *iterate, gpointer data)
{
  Listener *self = data;

  g_ptr_array_add (self->iterates, pf_fit_result_ref (iterate));
  if (self->iterates->len == self->cancel_at)
    g_cancellable_cancel (self->cancellable);
}

static void
test_iterates_arrive_and_cancelling_spoils_nothing (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (GPtrArray) iterates =
    g_ptr_array_new_with_free_func ((GDestroyNotify) pf_fit_result_unref);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  Listener listener = { iterates, 3, cancellable };

  self->problem.on_iterate = listen_to_fit;
  self->problem.data = &listener;
  self->problem.warm = TRUE;
  g_assert_null (pf_fitter_run (self->fitter, &self->problem, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpuint (iterates->len, ==, 3);

  g_ptr_array_set_size (iterates, 0);
  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpuint (iterates->len, ==, result->history->len);
  for (guint i = 1; i < iterates->len; i++)
    g_assert_cmpfloat (((PfFitResult *) iterates->pdata[i])->progress, >,
                       ((PfFitResult *) iterates->pdata[i - 1])->progress);
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, result), <, 0.2);
}

static void
test_a_refit_is_short_and_as_good (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  const guint moved = N_LANDMARKS + 40;
  g_autoptr (PfFitResult) first = pf_test_fit (self->fitter, &self->problem);

  push_out (self, moved, 3);
  self->problem.warm = self->problem.preview = TRUE;
  g_autoptr (PfFitResult) preview = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpint (preview->stop_reason, ==, PF_STOP_PREVIEW);
  g_assert_cmpint (preview->mesh->n_tets, <, first->mesh->n_tets);
  g_assert_cmpfloat (get_fit (preview, moved)->error, <, 2);

  self->problem.preview = FALSE;
  pf_test_patient_add_point (self->patient, PF_POINT_MARKER, 333);
  g_autoptr (PfFitResult) warm = pf_test_fit (self->fitter, &self->problem);
  self->problem.warm = FALSE;
  g_autoptr (PfFitResult) cold = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpuint (warm->history->len, <=, cold->history->len / 2);
  g_assert_cmpfloat_with_epsilon (get_fit (warm, moved)->error, get_fit (cold, moved)->error, 0.1);
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, warm), <,
                     1.05 * pf_test_patient_get_error (self->patient, cold));
}

static void
test_marking_one_by_one_ends_as_a_cold_fit (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (PfFitResult) live = NULL;

  g_array_set_size (self->patient->points, N_LANDMARKS + 40);
  for (guint i = N_LANDMARKS + 24; i < self->patient->points->len; i++)
    get_point (self, i)->disabled = TRUE;
  self->problem.warm = TRUE;
  for (guint i = N_LANDMARKS + 24; i < self->patient->points->len; i++) {
    get_point (self, i)->disabled = FALSE;
    pf_fit_result_unref (live);
    live = pf_test_fit (self->fitter, &self->problem);
  }

  self->problem.warm = FALSE;
  g_autoptr (PfFitResult) cold = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, live), <,
                     1.05 * pf_test_patient_get_error (self->patient, cold));
}

static void
test_taking_automatic_markers_back_restores_the_fit (Fixture *self,
                                                     G_GNUC_UNUSED gconstpointer data)
{
  guint n = self->patient->points->len;
  g_autoptr (PfFitResult) first = pf_test_fit (self->fitter, &self->problem);

  self->problem.warm = TRUE;
  for (int v = 0; v < self->patient->truth->n_vertices; v += 4) {
    pf_test_patient_add_point (self->patient, PF_POINT_MARKER, v)->automatic = TRUE;
    push_out (self, self->patient->points->len - 1, 1);
  }
  g_autoptr (PfFitResult) refined = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpfloat (pf_fit_result_get_volume_ml (refined), >,
                     1.02 * pf_fit_result_get_volume_ml (first));

  g_array_set_size (self->patient->points, n);
  g_autoptr (PfFitResult) undone = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpint (undone->stop_reason, ==, PF_STOP_CONVERGED);
  g_assert_cmpfloat_with_epsilon (
    pf_fit_result_get_volume_ml (undone) / pf_fit_result_get_volume_ml (first), 1, 1e-3);
}

static void
test_landmarks_near_a_line_are_named (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_array_remove_range (self->patient->points, 3, N_LANDMARKS - 3);
  for (int k = 0; k < 3; k++)
    get_point (self, 2)->position[k] =
      0.46 * (get_point (self, 0)->position[k] + get_point (self, 1)->position[k]) +
      0.08 * get_point (self, 2)->position[k];

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_true (pf_test_has_warning (result, "nearly on a line"));
}

static void
test_an_unfinished_fit_says_so (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  self->problem.options.max_iterations = 1;
  self->problem.options.stages = 2;
  self->problem.options.precision = 0.01;

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpint (result->stop_reason, ==, PF_STOP_ITERATION_LIMIT);
  g_assert_true (pf_test_patient_get_error (self->patient, result) < 1);
}

static void
test_a_mirror_image_is_named (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  for (guint i = 0; i < self->patient->points->len; i++)
    get_point (self, i)->position[0] *= -1;

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_true (pf_test_has_warning (result, "suggest a mirror image"));
}

static void
test_markers_in_ras_are_named (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  for (guint i = N_LANDMARKS; i < self->patient->points->len; i++) {
    get_point (self, i)->position[0] *= -1;
    get_point (self, i)->position[1] *= -1;
  }

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_true (pf_test_has_warning (result, "probably RAS"));
}

static void
test_a_swapped_pair_is_named_and_survived (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  double kept[3];

  pf_vec3_copy (get_point (self, 2)->position, kept);
  pf_vec3_copy (get_point (self, 5)->position, get_point (self, 2)->position);
  pf_vec3_copy (kept, get_point (self, 5)->position);
  self->problem.options.robust = TRUE;

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_true (pf_test_has_warning (result, "“P3” and “P6” seem to be swapped"));
  for (guint i = 0; i < N_LANDMARKS; i++) {
    g_assert_cmpint (get_fit (result, i)->suspect, ==, i == 2 || i == 5);
    g_assert_cmpint (get_fit (result, i)->discount < 0.1, ==, i == 2 || i == 5);
  }
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, result), <, 0.2);
}

static void
test_misplaced_markers_are_found_and_discounted (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (PfFitResult) clean = pf_test_fit (self->fitter, &self->problem);

  for (guint i = 0; i < clean->points->len; i++)
    g_assert_false (get_fit (clean, i)->suspect);
  for (guint i = 30; i < self->patient->points->len; i += 30)
    push_out (self, i, 8);
  g_autoptr (PfFitResult) plain = pf_test_fit (self->fitter, &self->problem);
  self->problem.options.robust = TRUE;
  g_autoptr (PfFitResult) robust = pf_test_fit (self->fitter, &self->problem);

  for (guint i = N_LANDMARKS; i < robust->points->len; i++) {
    g_assert_true (get_fit (plain, i)->suspect || i % 30 != 0);
    g_assert_cmpfloat (get_fit (plain, i)->discount, ==, 1);
    g_assert_cmpint (get_fit (robust, i)->suspect, ==, i % 30 == 0);
    g_assert_cmpint (get_fit (robust, i)->discount < 0.1, ==, i % 30 == 0);
  }
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, robust), <,
                     1.15 * pf_test_patient_get_error (self->patient, clean));
}

static void
test_doubt_is_largest_where_markers_are_missing (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  const double *hole = self->patient->truth->positions + 3 * 400;
  int worst = 0;

  for (guint i = 0; i < self->patient->points->len; i++)
    get_point (self, i)->disabled = pf_vec3_distance (get_point (self, i)->position, hole) < 25;

  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  for (int v = 0; v < result->n_surface_vertices; v++)
    worst = result->uncertainty[v] > result->uncertainty[worst] ? v : worst;
  g_assert_cmpfloat (pf_vec3_distance (result->surface_positions + 3 * worst, hole), <, 15);
  g_assert_cmpfloat (result->uncertainty[worst], >, 2 * result->error_estimate);
  g_assert_cmpfloat (result->error_estimate, >, 0);
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *path;
    int n_tets;
    void (*run) (Fixture *, gconstpointer);
  } tests[] = {
    { "/fitter/bad-problems", 500, test_bad_problems_are_named },
    { "/fitter/iterates", 2000, test_iterates_arrive_and_cancelling_spoils_nothing },
    { "/fitter/refit", 9000, test_a_refit_is_short_and_as_good },
    { "/fitter/one-by-one", 1500, test_marking_one_by_one_ends_as_a_cold_fit },
    { "/fitter/undo-automatic", 1000, test_taking_automatic_markers_back_restores_the_fit },
    { "/fitter/shaky", 500, test_landmarks_near_a_line_are_named },
    { "/fitter/unfinished", 1000, test_an_unfinished_fit_says_so },
    { "/fitter/mirror", 500, test_a_mirror_image_is_named },
    { "/fitter/ras", 500, test_markers_in_ras_are_named },
    { "/fitter/swap", 2000, test_a_swapped_pair_is_named_and_survived },
    { "/fitter/robust", 2000, test_misplaced_markers_are_found_and_discounted },
    { "/fitter/uncertainty", 2000, test_doubt_is_largest_where_markers_are_missing },
  };

  g_test_init (&argc, &argv, NULL);
  for (gsize t = 0; t < G_N_ELEMENTS (tests); t++)
    g_test_add (tests[t].path, Fixture, GINT_TO_POINTER (tests[t].n_tets), set_up, tests[t].run,
                tear_down);
  return g_test_run ();
}
