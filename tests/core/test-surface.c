/* Building, triangulating and measuring surfaces, and their normals. */
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-normals.h"
#include "core/mesh/pf-surface-builder.h"
#include "core/mesh/pf-surface-measures.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"
#include "pf-test-shapes.h"

/* A star in a tilted plane, starting at any of its corners. A fan would cover too much. */
static void
test_concave (void)
{
  enum {
    N = 14
  };

  for (int start = 0; start < N; start++) {
    g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
    int corners[N];

    for (int k = 0; k < N; k++) {
      double radius = k % 2 == 0 ? 5 : 1, angle = 2 * G_PI * k / N;
      double x = radius * cos (angle), y = radius * sin (angle);

      corners[(k + start) % N] =
        pf_surface_builder_add_vertex (builder, (double[]){ 0.6 * x, y, 0.8 * x });
    }
    pf_surface_builder_add_face (builder, corners, NULL, N);

    g_autoptr (PfSurface) surface = pf_surface_builder_finish (builder, NULL);
    g_assert_cmpint (surface->n_triangles, ==, N - 2);
    g_assert_cmpfloat_with_epsilon (pf_surface_measure (surface).area, N * 2.5 * sin (2 * G_PI / N),
                                    1e-9);
  }
}

static void
test_faults (void)
{
  static const struct {
    double x;
    int corner;
    const char *cause;
  } cases[] = {
    { NAN, 2, "NaN" },          { -INFINITY, 2, "infinite" }, { 1e30, 2, "1e+30" },
    { 0, 3, "does not exist" }, { 0, -1, "does not exist" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
    g_autoptr (GError) error = NULL;

    for (int v = 0; v < 3; v++)
      pf_surface_builder_add_vertex (builder, (double[]){ cases[i].x, v, v % 2 });
    pf_surface_builder_add_face (builder, (int[]){ 0, 1, cases[i].corner }, NULL, 3);
    g_assert_null (pf_surface_builder_finish (builder, &error));
    g_assert_nonnull (strstr (error->message, cases[i].cause));
  }
}

static void
test_limits (void)
{
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  g_autoptr (GError) error = NULL;

  g_assert_true (pf_surface_check_counts (PF_MAX_VERTICES, PF_MAX_TRIANGLES, PF_MAX_TETS, NULL));
  g_assert_false (pf_surface_check_counts (PF_MAX_VERTICES + 1, 0, 0, NULL));
  g_assert_false (pf_surface_check_counts (0, PF_MAX_TRIANGLES + 1, 0, NULL));
  g_assert_false (pf_surface_check_counts (0, 0, PF_MAX_TETS + 1, NULL));

  for (int i = 0; i < PF_MAX_PARTS + 3; i++)
    g_assert_cmpint (pf_surface_builder_add_material (builder, &PF_PLAIN_MATERIAL), ==,
                     MIN (i, PF_MAX_PARTS));
  g_assert_null (pf_surface_builder_finish (builder, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_LIMIT);
}

/* Adds a sphere of loose triangles, whose corners move by up to @jitter. Each @flip-th is reversed.
 */
static void
add_sphere (PfSurfaceBuilder *builder, double radius, double x, int flip, double jitter)
{
  g_autoptr (PfSurface) sphere = pf_test_blob_new (8, (double[]){ radius, radius, radius }, 0);

  for (int t = 0; t < sphere->n_triangles; t++) {
    int corners[3];

    for (int k = 0; k < 3; k++) {
      double position[3] = { x + jitter * sin (t), jitter * cos (t), 0 };

      pf_vec3_add (position, sphere->positions + 3 * sphere->triangles[3 * t + k], position);
      corners[flip > 0 && t % flip == 0 ? 2 - k : k] =
        pf_surface_builder_add_vertex (builder, position);
    }
    pf_surface_builder_add_face (builder, corners, NULL, 3);
  }
}

static void
test_near_vertices (void)
{
  for (int apart = 0; apart < 2; apart++) {
    g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();

    add_sphere (builder, 1, 0, 0, apart ? 1e-3 : 1e-6);

    g_autoptr (PfSurface) surface = pf_surface_builder_finish (builder, NULL);
    PfSurfaceMeasures measures = pf_surface_measure (surface);
    g_assert_cmpint (measures.closed, ==, !apart);
    g_assert_cmpint (measures.n_vertices == measures.n_triangles / 2 + 2, ==, !apart);
  }
}

/* A body with some flipped faces and a cavity, and beside it one that is inside out. */
static void
test_normals (void)
{
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();

  add_sphere (builder, 10, 0, 7, 0);
  add_sphere (builder, 2, 0, 1, 0);
  add_sphere (builder, 3, 50, 1, 0);

  g_autoptr (PfSurface) surface = pf_surface_builder_finish (builder, NULL);
  g_autoptr (PfNormals) normals = pf_normals_new (surface, surface->positions);
  int n = surface->n_faces / 3;

  for (int f = 0; f < 3 * n; f++) {
    int v = surface->triangles[3 * f];
    double radial[3] = { f < 2 * n ? 0 : -50, 0, 0 };

    pf_vec3_add (radial, surface->positions + 3 * v, radial);
    pf_vec3_normalize (radial);
    g_assert_cmpfloat (pf_vec3_dot (radial, normals->normals + 3 * v) * (f / n == 1 ? -1 : 1), >,
                       0.95);
    g_assert_cmpint (normals->inward[f], ==, f < n ? f % 7 == 0 : f >= 2 * n);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/surface/concave", test_concave);
  g_test_add_func ("/surface/faults", test_faults);
  g_test_add_func ("/surface/limits", test_limits);
  g_test_add_func ("/surface/near-vertices", test_near_vertices);
  g_test_add_func ("/surface/normals", test_normals);
  return g_test_run ();
}
