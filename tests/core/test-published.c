/* Whole fits by the published method. */
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"
#include "pf-test-numbers.h"
#include "pf-test-patient.h"
#include "pf-test-shapes.h"

typedef struct {
  PfTestPatient *patient;
  PfFitter *fitter;
  PfFitProblem problem;
} Fixture;

typedef struct {
  int n_attachments, n_landmarks;
  PfMaterialKind material;
} Variant;

static void
set_up (Fixture *self, gconstpointer data)
{
  const Variant *variant = data;
  g_autoptr (PfSurface) template = pf_test_blob_new (10, (double[]){ 40, 28, 20 }, 0.2);

  self->patient = pf_test_patient_new (template, 3, 0.6);
  pf_test_patient_add_points (self->patient, PF_POINT_ATTACHMENT, variant->n_attachments);
  pf_test_patient_add_points (self->patient, PF_POINT_LANDMARK, variant->n_landmarks);
  pf_test_patient_add_points (self->patient, PF_POINT_MARKER, 40);
  self->fitter = pf_fitter_new (template, 500);
  self->problem = pf_test_patient_get_problem (self->patient);
  self->problem.options.method = PF_METHOD_PUBLISHED;
  self->problem.options.material = variant->material;
  self->problem.options.precision = 0.05;
}

static void
tear_down (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  pf_fitter_unref (self->fitter);
  pf_test_patient_free (self->patient);
}

static void
count_iterate (const PfFitResult *iterate, gpointer data)
{
  guint *count = data;

  g_assert_cmpint (iterate->stop_reason, ==, PF_STOP_RUNNING);
  g_assert_cmpuint (iterate->history->len, ==, ++*count);
}

static void
test_a_warp_is_recovered (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  guint count = 0;

  self->problem.on_iterate = count_iterate;
  self->problem.data = &count;
  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);
  g_assert_cmpuint (result->history->len, ==, count);
  g_assert_cmpint (result->stop_reason, ==, PF_STOP_TOLERANCE);
  g_assert_cmpfloat (pf_test_patient_get_error (self->patient, result), <, 0.5);
  for (guint i = 0; i < result->points->len; i++) {
    const PfPointFit *fit = &g_array_index (result->points, PfPointFit, i);

    if (fit->kind != PF_POINT_LANDMARK)
      g_assert_cmpfloat (fit->error, <, 0.15);
  }
}

static void
test_the_iteration_limit_holds (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  self->problem.options.max_iterations = 1;
  self->problem.options.precision = 0.001;
  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);

  g_assert_cmpint (result->stop_reason, ==, PF_STOP_ITERATION_LIMIT);
  g_assert_cmpuint (result->history->len, ==, 3); /* the guess, the landmarks and the markers */
}

/* With a low alpha the surface stays smooth, and passes by a misplaced marker. */
static void
test_alpha_and_suspicion (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  GArray *points = self->patient->points;
  PfPoint *misplaced = pf_points_add_copy (points, pf_points_get (points, points->len - 1));
  double outward[3];

  pf_vec3_sub (misplaced->position, pf_points_get (points, 0)->position, outward);
  pf_vec3_normalize (outward);
  pf_vec3_add_scaled (misplaced->position, 15, outward, misplaced->position);
  misplaced->id = points->len;
  self->problem.options.alpha = 1e-4;
  g_autoptr (PfFitResult) result = pf_test_fit (self->fitter, &self->problem);

  const PfPointFit *worst = pf_fit_result_find_point (result, points->len);
  g_assert_cmpint (result->stop_reason, ==, PF_STOP_CONVERGED);
  g_assert_cmpfloat (worst->error, >, 3);
  g_assert_true (worst->suspect);
  for (guint i = 0; i < points->len; i++)
    g_assert_cmpfloat (g_array_index (result->points, PfPointFit, i).suspicion, <=,
                       worst->suspicion);
}

static void
test_threads_change_nothing (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  self->problem.options.max_iterations = 1;
  g_autoptr (PfFitResult) one = pf_test_fit (self->fitter, &self->problem);
  self->problem.threads = 2;
  g_autoptr (PfFitResult) two = pf_test_fit (self->fitter, &self->problem);

  pf_assert_close (two->positions, one->positions, 3 * one->mesh->n_vertices, 0);
}

static void
cancel (G_GNUC_UNUSED const PfFitResult *iterate, gpointer cancellable)
{
  g_assert_false (g_cancellable_is_cancelled (cancellable));
  g_cancellable_cancel (cancellable);
}

/* Even a cancelled run has overwritten the stiffness that a warm start would rely on. */
static void
test_cancelling_and_the_next_fast_fit (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  PfFitProblem fast = pf_test_patient_get_problem (self->patient);

  fast.warm = TRUE;
  g_autoptr (PfFitResult) before = pf_test_fit (self->fitter, &fast);
  self->problem.on_iterate = cancel;
  self->problem.data = cancellable;
  g_assert_null (pf_fitter_run (self->fitter, &self->problem, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  g_autoptr (PfFitResult) after = pf_test_fit (self->fitter, &fast);
  g_assert_cmpuint (after->history->len, ==, before->history->len);
  pf_assert_close (after->positions, before->positions, 3 * after->mesh->n_vertices, 1e-12);
}

static void
test_too_many_points_are_refused (Fixture *self, G_GNUC_UNUSED gconstpointer data)
{
  g_autoptr (GError) error = NULL;

  while (self->patient->points->len < PF_MAX_POINTS)
    pf_points_add (self->patient->points, PF_POINT_MARKER, NULL, (double[]){ 1, 2, 3 }, NULL);
  g_assert_null (pf_fitter_run (self->fitter, &self->problem, NULL, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "100000 points"));
}

static void
add_test (const char *path, const Variant *variant, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, variant, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *path;
    Variant variant;
  } fits[] = {
    { "/published/free", { 0, 8, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/free-st-venant", { 0, 8, PF_MATERIAL_ST_VENANT_KIRCHHOFF } },
    { "/published/three-landmarks", { 0, 3, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/one-attachment", { 1, 8, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/two-attachments", { 2, 8, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/three-attachments", { 3, 8, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/attached", { 8, 0, PF_MATERIAL_STABLE_NEO_HOOKEAN } },
    { "/published/attached-st-venant", { 5, 8, PF_MATERIAL_ST_VENANT_KIRCHHOFF } },
  };
  const Variant *plain = &fits[0].variant;

  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (fits); i++)
    add_test (fits[i].path, &fits[i].variant, test_a_warp_is_recovered);
  add_test ("/published/iteration-limit", plain, test_the_iteration_limit_holds);
  add_test ("/published/alpha-and-suspicion", plain, test_alpha_and_suspicion);
  add_test ("/published/threads", plain, test_threads_change_nothing);
  add_test ("/published/cancelling", plain, test_cancelling_and_the_next_fast_fit);
  add_test ("/published/too-many-points", plain, test_too_many_points_are_refused);
  return g_test_run ();
}
