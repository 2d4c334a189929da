/* Attachments on bones, and fitting bones before the muscles that follow them. */
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"
#include "core/project/pf-attach.h"
#include "core/project/pf-fit-all.h"
#include "pf-test-project.h"

/* The muscle comes first, so that only its attachments can make it wait. */
#define MUSCLE 1
#define UPPER_BONE 2
#define LOWER_BONE 3

static const guint bones[] = { UPPER_BONE, LOWER_BONE };

/* A quarter turn, twice the size, and a shift. */
static const PfTransform patient = { { 0, -2, 0, 2, 0, 0, 0, 0, 2 }, { 50, 60, 70 } };

static void
add_box (PfProject *project, const char *name, double x, double length)
{
  g_autoptr (PfSurface) box =
    pf_test_tet_box_new ((double[]){ x, 0, 0 }, (double[]){ length, 10, 10 });

  pf_project_add_organ (project, name, box);
}

/* Three boxes in one frame, end to end: bone, muscle, bone. */
static PfProject *
new_limb (void)
{
  PfProject *project = pf_project_new ();

  add_box (project, "muscle", 0, 40);
  add_box (project, "upper", -20.1, 20);
  add_box (project, "lower", 40.1, 20);
  return project;
}

static void
place (PfProject *project, guint organ, const PfTransform *map)
{
  g_autoptr (PfFitResult) result = pf_test_result_new (pf_project_find_organ (project, organ), map);

  pf_project_set_result (project, organ, result);
}

static void
assert_maps_to (const PfTransform *map, const double from[3], const double to[3], double tolerance)
{
  double expected[3];

  pf_transform_apply (map, from, 1, expected);
  g_assert_cmpfloat (pf_vec3_distance (expected, to), <, tolerance);
}

static const GArray *
get_ties (const PfProject *project)
{
  return pf_project_find_organ (project, MUSCLE)->points;
}

static void
test_paint (void)
{
  g_autoptr (PfProject) project = new_limb ();
  const PfSurface *bone = pf_project_find_organ (project, LOWER_BONE)->surface;
  g_autoptr (GError) error = NULL;
  int end[9], n = 0;

  for (int v = 0; v < bone->n_vertices; v++)
    if (bone->positions[3 * v] < 41)
      end[n++] = v;
  place (project, LOWER_BONE, &patient);
  g_assert_cmpint (pf_project_attach_vertices (project, MUSCLE, LOWER_BONE, end, n, &error), <, 0);
  g_assert_nonnull (strstr (error->message, "“muscle” has no place"));

  place (project, MUSCLE, &patient);
  g_assert_cmpint (pf_project_attach_vertices (project, MUSCLE, LOWER_BONE, end, 4, NULL), ==, 4);
  g_assert_cmpint (pf_project_attach_vertices (project, MUSCLE, LOWER_BONE, end, n, NULL), ==, 5);
  for (int i = 0; i < n; i++) {
    const PfPoint *tie = pf_points_get (get_ties (project), i);
    const double *vertex = bone->positions + 3 * end[i];

    assert_maps_to (&patient, vertex, tie->position, 1e-9);
    g_assert_cmpfloat (
      pf_vec3_distance (tie->template_position, (double[]){ 40, vertex[1], vertex[2] }), <, 1e-6);
  }

  pf_project_edit_point (project, pf_points_get (get_ties (project), 0)->id)->locked = TRUE;
  g_assert_cmpint (pf_project_detach_vertices (project, MUSCLE, LOWER_BONE, end, n), ==, n - 1);
}

static void
test_pair_follows (void)
{
  const PfTransform shift = { { 1, 0, 0, 0, 1, 0, 0, 0, 1 }, { 0, 0, 5 } };
  const double on_bone[3] = { 42, 3, 10 };
  g_autoptr (PfProject) project = new_limb ();
  double clicked[3];

  place (project, LOWER_BONE, &patient);
  pf_transform_apply (&patient, on_bone, 1, clicked);

  guint tie =
    pf_project_add_point (project, MUSCLE, PF_POINT_ATTACHMENT, NULL, clicked, on_bone)->id;
  pf_project_bind_attachment (project, tie, LOWER_BONE);
  place (project, MUSCLE, &patient);
  place (project, LOWER_BONE, &shift);
  assert_maps_to (&shift, on_bone, pf_project_find_point (project, tie, NULL)->position, 1e-9);
  g_assert_true (pf_organ_is_stale (pf_project_find_organ (project, MUSCLE)));

  pf_project_remove_organ (project, LOWER_BONE);
  g_assert_cmpuint (pf_project_find_point (project, tie, NULL)->bone, ==, 0);
  g_assert_true (pf_point_is_active (pf_project_find_point (project, tie, NULL)));
}

static void
test_nearness (void)
{
  g_autoptr (PfProject) project = new_limb ();
  g_autoptr (GError) error = NULL;

  pf_project_edit_organ (project, UPPER_BONE)->fixed = TRUE;
  g_assert_cmpint (pf_project_attach_by_nearness (project, MUSCLE, bones, 2, 0.05, &error), <, 0);
  g_assert_error (error, PF_ERROR, PF_ERROR_INPUT);
  for (int attempt = 0; attempt < 2; attempt++)
    g_assert_cmpint (pf_project_attach_by_nearness (project, MUSCLE, bones, 2, 0, NULL), ==, 18);
  g_assert_cmpuint (get_ties (project)->len, ==, 18);
  for (guint i = 0; i < 18; i++) {
    const PfPoint *tie = pf_points_get (get_ties (project), i);

    g_assert_cmpfloat (tie->template_position[0], ==, tie->bone == UPPER_BONE ? 0 : 40);
    g_assert_cmpint (pf_point_is_active (tie), ==, tie->bone == UPPER_BONE);
  }
}

static void
mark_bone (PfProject *project, guint bone, const PfTransform *map)
{
  PfOrgan *organ = pf_project_edit_organ (project, bone);

  g_array_set_size (organ->points, 0);
  for (int v = 0; v < organ->surface->n_vertices; v += 4) {
    double seen[3];

    pf_transform_apply (map, organ->surface->positions + 3 * v, 1, seen);
    pf_project_add_point (project, bone, PF_POINT_LANDMARK, NULL, seen,
                          organ->surface->positions + 3 * v);
  }
}

/* Each organ's id as a digit, after a minus where it failed. */
static void
log_organ (const PfOrgan *organ, const PfFitResult *result, const GError *error, gpointer log)
{
  g_assert_true ((result == NULL) != (error == NULL));
  g_string_append_printf (log, "%s%u", error != NULL ? "-" : "", organ->id);
}

static PfProject *
fit_all (const PfProject *project, int threads, GString *log)
{
  const PfFitAll job = {
    .only_stale = TRUE, .threads = threads, .on_done = log_organ, .data = log
  };

  g_string_truncate (log, 0);
  return pf_project_fit_all (project, &job, NULL, NULL);
}

static void
assert_muscle_ends_at (const PfProject *project, double x, const PfTransform *map)
{
  const PfOrgan *muscle = pf_project_find_organ (project, MUSCLE);

  g_assert_false (pf_organ_is_stale (muscle));
  for (int v = 0; v < muscle->surface->n_vertices; v++)
    if (muscle->surface->positions[3 * v] == x)
      assert_maps_to (map, muscle->surface->positions + 3 * v,
                      muscle->result->surface_positions + 3 * v, 0.5);
}

static void
test_muscle_follows_bones (void)
{
  g_autoptr (PfProject) project = new_limb ();
  g_autoptr (GString) log = g_string_new (NULL);
  PfTransform pulled = patient;

  mark_bone (project, UPPER_BONE, &patient);
  mark_bone (project, LOWER_BONE, &patient);
  pf_project_attach_by_nearness (project, MUSCLE, bones, 2, 0, NULL);

  g_autoptr (PfProject) fitted = fit_all (project, 3, log);
  g_assert_true (g_str_equal (log->str, "231") || g_str_equal (log->str, "321"));
  assert_muscle_ends_at (fitted, 0, &patient);
  assert_muscle_ends_at (fitted, 40, &patient);

  pulled.offset[1] += 20;
  mark_bone (fitted, LOWER_BONE, &pulled);

  g_autoptr (PfProject) refitted = fit_all (fitted, 2, log);
  g_assert_cmpstr (log->str, ==, "31");
  assert_muscle_ends_at (refitted, 0, &patient);
  assert_muscle_ends_at (refitted, 40, &pulled);
}

/* The bones follow each other, and one of them has no points to be fitted by. */
static void
test_failure_and_circle (void)
{
  g_autoptr (PfProject) project = new_limb ();
  g_autoptr (GString) log = g_string_new (NULL);

  pf_project_edit_organ (project, MUSCLE)->fixed = TRUE;
  mark_bone (project, LOWER_BONE, &patient);
  for (int i = 0; i < 2; i++)
    pf_project_add_point (project, bones[i], PF_POINT_ATTACHMENT, NULL, NULL, NULL)->bone =
      bones[1 - i];

  g_autoptr (PfProject) fitted = fit_all (project, 2, log);
  g_assert_cmpstr (log->str, ==, "-23");
  g_assert_null (pf_project_find_organ (fitted, UPPER_BONE)->result);
  g_assert_nonnull (pf_project_find_organ (fitted, LOWER_BONE)->result);
}

static void
cancel (G_GNUC_UNUSED const PfOrgan *organ, G_GNUC_UNUSED const PfFitResult *iterate,
        gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (PfProject) project = new_limb ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const PfFitAll job = { .threads = 3, .on_iterate = cancel, .data = cancellable };
  g_autoptr (GError) error = NULL;

  mark_bone (project, UPPER_BONE, &patient);
  pf_project_attach_by_nearness (project, MUSCLE, bones, 2, 0, NULL);
  g_assert_null (pf_project_fit_all (project, &job, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/attach/paint", test_paint);
  g_test_add_func ("/attach/pair-follows", test_pair_follows);
  g_test_add_func ("/attach/nearness", test_nearness);
  g_test_add_func ("/fit-all/muscle-follows-bones", test_muscle_follows_bones);
  g_test_add_func ("/fit-all/failure-and-circle", test_failure_and_circle);
  g_test_add_func ("/fit-all/cancel", test_cancel);
  return g_test_run ();
}
