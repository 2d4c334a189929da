/* Contours of surfaces on planes. */
#include "core/inspect/pf-contour.h"
#include "core/math/pf-vec3.h"
#include "pf-test-shapes.h"

#define RADIUS 10

static const double origin[3] = { 1, 2, 3 };
static const double normal[3] = { 2.0 / 7, 3.0 / 7, 6.0 / 7 };

static PfSurface *
new_ball (void)
{
  return pf_test_blob_new (40, (const double[3]){ RADIUS, RADIUS, RADIUS }, 0);
}

/* Positive for a line that runs anticlockwise. */
static double
measure_area (const PfContour *contour, guint index)
{
  const PfContourLine *line = &g_array_index (contour->lines, PfContourLine, index);
  const PfContourPoint *points = &g_array_index (contour->points, PfContourPoint, line->first);
  double area = 0, fan[3];

  for (int i = 2; i < line->n_points; i++) {
    pf_triangle_normal (points[0].position, points[i - 1].position, points[i].position, fan);
    area += pf_vec3_dot (fan, normal) / 2;
  }
  return area;
}

static void
assert_one_circle (const PfSurface *ball, const int *triangles, int n_triangles, gboolean closed)
{
  g_autoptr (PfContour) contour =
    pf_contour_new (ball->positions, ball->n_vertices, triangles, n_triangles, origin, normal);
  double height = pf_vec3_dot (origin, normal);

  g_assert_cmpuint (contour->lines->len, ==, 1);
  g_assert_cmpint (g_array_index (contour->lines, PfContourLine, 0).closed, ==, closed);
  g_assert_cmpfloat_with_epsilon (measure_area (contour, 0),
                                  G_PI * (RADIUS * RADIUS - height * height), 2);
  for (guint i = 0; i < contour->points->len; i++) {
    const double *position = g_array_index (contour->points, PfContourPoint, i).position;

    g_assert_cmpfloat_with_epsilon (pf_vec3_dot (position, normal), height, 1e-12);
    g_assert_cmpfloat_with_epsilon (pf_vec3_length (position), RADIUS, 0.03);
  }
}

static void
test_circle (void)
{
  g_autoptr (PfSurface) ball = new_ball ();

  assert_one_circle (ball, ball->triangles, ball->n_triangles, TRUE);
}

static void
test_flipped_faces (void)
{
  g_autoptr (PfSurface) ball = new_ball ();
  g_autofree int *triangles = g_memdup2 (ball->triangles, 3 * sizeof (int) * ball->n_triangles);

  for (int t = 0; t < ball->n_triangles; t += 5) {
    triangles[3 * t] = ball->triangles[3 * t + 1];
    triangles[3 * t + 1] = ball->triangles[3 * t];
  }
  assert_one_circle (ball, triangles, ball->n_triangles, TRUE);
}

static void
test_hole (void)
{
  g_autoptr (PfSurface) ball = new_ball ();
  g_autofree int *triangles = g_memdup2 (ball->triangles, 3 * sizeof (int) * ball->n_triangles);
  int cut = -1, n_lines = 0;

  while (n_lines == 0) {
    g_autoptr (PfContour) piece =
      pf_contour_new (ball->positions, ball->n_vertices, triangles + 3 * ++cut, 1, origin, normal);

    n_lines = (int) piece->lines->len;
  }
  for (int k = 0; k < 3; k++)
    triangles[3 * cut + k] = triangles[3 * (ball->n_triangles - 1) + k];
  assert_one_circle (ball, triangles, ball->n_triangles - 1, FALSE);
}

static void
test_through_vertices (void)
{
  g_autoptr (PfTetMesh) box = pf_test_box_new (2, 2, 2, (const double[3]){ 4, 4, 4 });
  const double up[3] = { 0, 0, 1 };
  g_autoptr (PfContour) middle = pf_contour_new (box->positions, box->n_vertices, box->boundary,
                                                 box->n_boundary, (const double[3]){ 0, 0, 2 }, up);
  g_autoptr (PfContour) above = pf_contour_new (box->positions, box->n_vertices, box->boundary,
                                                box->n_boundary, (const double[3]){ 0, 0, 5 }, up);

  g_assert_cmpuint (middle->lines->len, ==, 1);
  g_assert_true (g_array_index (middle->lines, PfContourLine, 0).closed);
  g_assert_cmpfloat_with_epsilon (measure_area (middle, 0), 16 * normal[2], 1e-12);
  g_assert_cmpuint (above->lines->len, ==, 0);
}

static void
test_blend (void)
{
  g_autoptr (PfSurface) ball = new_ball ();
  g_autoptr (PfContour) contour = pf_contour_new (
    ball->positions, ball->n_vertices, ball->triangles, ball->n_triangles, origin, normal);
  g_autofree double *xs = g_new (double, ball->n_vertices);

  for (int v = 0; v < ball->n_vertices; v++)
    xs[v] = ball->positions[3 * v];
  for (guint i = 0; i < contour->points->len; i++) {
    const PfContourPoint *point = &g_array_index (contour->points, PfContourPoint, i);

    g_assert_cmpfloat_with_epsilon (pf_contour_point_blend (point, xs), point->position[0], 1e-12);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/contour/circle", test_circle);
  g_test_add_func ("/contour/flipped-faces", test_flipped_faces);
  g_test_add_func ("/contour/hole", test_hole);
  g_test_add_func ("/contour/through-vertices", test_through_vertices);
  g_test_add_func ("/contour/blend", test_blend);
  return g_test_run ();
}
