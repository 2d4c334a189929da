/* Where to click next, on a ball whose uncertainty is known. */
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"
#include "core/project/pf-suggest.h"
#include "pf-test-project.h"
#include "pf-test-shapes.h"

#define RADIUS 50

/* Least certain at the top. */
static PfProject *
new_ball (void)
{
  g_autoptr (PfSurface) ball = pf_test_blob_new (24, (double[]){ RADIUS, RADIUS, RADIUS }, 0);
  const PfTransform identity = pf_transform_identity ();
  PfProject *project = pf_project_new ();
  PfOrgan *organ = pf_project_add_organ (project, "ball", ball);
  g_autoptr (PfFitResult) result = pf_test_result_new (organ, &identity);

  for (int v = 0; v < ball->n_vertices; v++)
    result->uncertainty[v] = 3 + ball->positions[3 * v + 2] / RADIUS;
  pf_project_set_result (project, organ->id, result);
  return project;
}

static const PfSuggestion *
get (const GArray *suggestions, guint index)
{
  return &g_array_index (suggestions, PfSuggestion, index);
}

static void
test_spread (void)
{
  g_autoptr (PfProject) project = new_ball ();
  g_autoptr (GArray) places = pf_organ_suggest (pf_project_get_organ (project, 0), NULL, 12, NULL);

  g_assert_cmpuint (places->len, ==, 12);
  g_assert_cmpfloat (get (places, 0)->position[2], >, 0.99 * RADIUS);
  for (guint i = 0; i < places->len; i++) {
    g_assert_cmpfloat (pf_vec3_dot (get (places, i)->normal, get (places, i)->position), >,
                       0.99 * RADIUS);
    for (guint k = 0; k < i; k++) {
      g_assert_cmpfloat (get (places, k)->uncertainty, >=, get (places, i)->uncertainty);
      g_assert_cmpfloat (pf_vec3_distance (get (places, k)->position, get (places, i)->position), >,
                         RADIUS / 2.0);
    }
  }
}

static void
test_answered_place (void)
{
  const double top[3] = { 0, 0, RADIUS };
  g_autoptr (PfProject) project = new_ball ();

  pf_project_add_point (project, 1, PF_POINT_MARKER, NULL, top, NULL);

  g_autoptr (GArray) places = pf_organ_suggest (pf_project_get_organ (project, 0), NULL, 1, NULL);
  g_assert_cmpfloat (pf_vec3_distance (get (places, 0)->position, top), >, RADIUS / 2.0);
}

static void
test_within_scan (void)
{
  const PfTransform lower_half = { { 10, 0, 0, 0, 10, 0, 0, 0, 10 }, { -55, -55, -55 } };
  g_autoptr (PfScan) scan = pf_scan_new ((int[]){ 12, 12, 6 }, PF_VOXEL_UINT8, &lower_half, NULL);
  g_autoptr (PfProject) project = new_ball ();

  pf_scan_finish (scan);

  g_autoptr (GArray) places = pf_organ_suggest (pf_project_get_organ (project, 0), scan, 5, NULL);
  g_assert_cmpuint (places->len, ==, 5);
  for (guint i = 0; i < places->len; i++)
    g_assert_cmpfloat (get (places, i)->position[2], <, 1e-9);
}

static void
test_unfitted (void)
{
  g_autoptr (PfProject) project = new_ball ();
  g_autoptr (GError) error = NULL;

  pf_project_set_result (project, 1, NULL);
  g_assert_null (pf_organ_suggest (pf_project_get_organ (project, 0), NULL, 1, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_INPUT);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/suggest/spread", test_spread);
  g_test_add_func ("/suggest/answered-place", test_answered_place);
  g_test_add_func ("/suggest/within-scan", test_within_scan);
  g_test_add_func ("/suggest/unfitted", test_unfitted);
  return g_test_run ();
}
