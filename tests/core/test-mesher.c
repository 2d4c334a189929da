/* Every awkward template becomes one good mesh, and can be fitted. */
#include "core/math/pf-mat3.h"
#include "core/math/pf-statistics.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-embedding.h"
#include "core/mesh/pf-mesher.h"
#include "core/mesh/pf-topology.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"
#include "pf-test-awkward.h"
#include "pf-test-patient.h"
#include "pf-test-shapes.h"

#define N_TETS 1200

static PfTetMesh *
fill (const PfSurface *surface, int n_tets)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, &error);

  g_assert_no_error (error);
  PfTetMesh *mesh = pf_solid_fill (solid, n_tets, NULL, &error);
  g_assert_no_error (error);
  return mesh;
}

/* As a template that is a volume mesh. */
static PfTetMesh *
take_as_given (const double *positions, int n_vertices, const int *tets, int n_tets, GError **error)
{
  PfSurface surface = { .n_vertices = n_vertices,
                        .positions = (double *) positions,
                        .n_tets = n_tets,
                        .tets = (int *) tets };

  return pf_tet_mesh_new_given (&surface, error);
}

static void
assert_well_made (const PfTetMesh *mesh)
{
  g_autofree double *angles = g_new (double, mesh->n_tets);
  g_autofree int *mates = pf_pair_edges (mesh->boundary, mesh->n_boundary, mesh->n_vertices);
  g_autoptr (PfTetMesh) connected =
    take_as_given (mesh->positions, mesh->n_vertices, mesh->tets, mesh->n_tets, NULL);

  g_assert_nonnull (connected);
  g_assert_cmpint (connected->n_vertices, ==, mesh->n_vertices);
  for (int e = 0; e < 3 * mesh->n_boundary; e++)
    g_assert_cmpint (mates[e], >=, 0);
  for (int t = 0; t < mesh->n_tets; t++) {
    g_assert_cmpfloat (pf_tet_mesh_get_tet_volume (mesh, mesh->positions, t), >, 0);
    angles[t] = pf_tet_mesh_get_smallest_dihedral (mesh, mesh->positions, t);
  }
  g_assert_cmpfloat (pf_quantile (angles, mesh->n_tets, 0), >, 10);
  g_assert_cmpfloat (pf_quantile (angles, mesh->n_tets, 0.01), >, 20);
}

static double
get_enclosed_volume (const PfSurface *surface)
{
  double volume = 0, corners[9];

  for (int t = 0; t < surface->n_triangles; t++) {
    for (int k = 0; k < 3; k++)
      pf_vec3_copy (surface->positions + 3 * surface->triangles[3 * t + k], corners + 3 * k);
    volume += pf_mat3_det (corners) / 6;
  }
  return volume;
}

static void
assert_covers (const PfTetMesh *mesh, const PfSurface *surface, const gint8 *facing)
{
  g_autoptr (PfLocator) locator = pf_locator_new (mesh, NULL);
  double edge = pf_tet_mesh_get_mean_edge (mesh, mesh->positions);
  PfAnchor anchor;

  for (int t = 0; t < surface->n_triangles; t++) {
    const double *corner = surface->positions + 3 * surface->triangles[3 * t];

    if (facing[t] != 0)
      g_assert_cmpfloat (pf_locator_find (locator, corner, &anchor), <, edge);
  }
}

static void
test_meshes (gconstpointer data)
{
  const PfTestAwkward *kind = data;
  g_autoptr (PfSurface) surface = kind->make (), sound = pf_test_awkward_new ("sound");
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, NULL);
  g_autoptr (PfTetMesh) mesh = pf_solid_fill (solid, N_TETS, NULL, NULL);
  g_autofree char *repairs = g_strjoinv (" ", (char **) pf_solid_get_repairs (solid));

  assert_well_made (mesh);
  assert_covers (mesh, surface, pf_solid_get_facing (solid));
  g_assert_cmpfloat_with_epsilon (mesh->n_tets, N_TETS, 0.11 * N_TETS);
  if (kind->repair != NULL)
    g_assert_nonnull (strstr (repairs, kind->repair));
  else
    g_assert_cmpstr (repairs, ==, "");
  if (kind->volume > 0)
    g_assert_cmpfloat_with_epsilon (pf_tet_mesh_get_volume (mesh, mesh->positions) /
                                      (kind->volume * get_enclosed_volume (sound)),
                                    1, 0.05);
}

/* The points lie on those vertices that a user can see. */
static void
test_fits (gconstpointer name)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new (name);
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, NULL);
  g_autoptr (PfTestPatient) patient = pf_test_patient_new (surface, 1, 0.3);
  g_autoptr (PfFitter) fitter = pf_fitter_new (surface, 800);
  double error = 0;

  for (int i = 0; patient->points->len < 70; i++) {
    int t = fmod (i * 0.618034, 1) * surface->n_triangles;

    if (pf_solid_get_facing (solid)[t] != 0)
      pf_test_patient_add_point (patient,
                                 patient->points->len < 10 ? PF_POINT_LANDMARK : PF_POINT_MARKER,
                                 surface->triangles[3 * t]);
  }

  PfFitProblem problem = pf_test_patient_get_problem (patient);
  problem.threads = 1;
  g_autoptr (PfFitResult) result = pf_test_fit (fitter, &problem);
  for (guint i = 10; i < result->points->len; i++)
    error += g_array_index (result->points, PfPointFit, i).error / 60;
  g_assert_cmpfloat (error, <, 0.4);
  g_assert_cmpfloat (pf_test_patient_get_error (patient, result), <, 1.5);
}

static void
assert_facing (const char *name, int first, int last, int period, int expected)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new (name);
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, NULL);

  for (int t = first; t < last; t += period)
    g_assert_cmpint (pf_solid_get_facing (solid)[t], ==, expected);
}

static void
test_facing (void)
{
  g_autoptr (PfSurface) sound = pf_test_awkward_new ("sound");
  int n = sound->n_triangles;

  assert_facing ("plate", 0, n, 1, 1);
  assert_facing ("flipped", 0, n, 3, -1);
  assert_facing ("flipped", 1, n, 3, 1);
  assert_facing ("inner-shell", n, 2 * n, 1, 0);
  assert_facing ("stray", n, 2 * n, 1, 0);
}

static void
test_boundary_is_centred (void)
{
  g_autoptr (PfSurface) surface = pf_test_blob_new (40, (double[]){ 50, 35, 28 }, 0.3);
  g_autoptr (PfTetMesh) mesh = fill (surface, 4000);
  g_autoptr (PfBvh) bvh = pf_bvh_new (mesh->positions, mesh->boundary, mesh->n_boundary);
  double gap = 0;
  PfHit hit;

  for (int v = 0; v < surface->n_vertices; v++) {
    pf_bvh_closest (bvh, surface->positions + 3 * v, INFINITY, NULL, NULL, &hit);
    gap += hit.distance / surface->n_vertices;
  }
  g_assert_cmpfloat (gap, <, 0.02 * pf_tet_mesh_get_mean_edge (mesh, mesh->positions));
  g_assert_cmpfloat_with_epsilon (
    pf_tet_mesh_get_volume (mesh, mesh->positions) / get_enclosed_volume (surface), 1, 0.003);
}

static void
test_ring_keeps_its_hole (void)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new ("ring");
  g_autoptr (PfTetMesh) mesh = fill (surface, N_TETS);
  g_autofree int *boundary = g_memdup2 (mesh->boundary, sizeof (int[3]) * mesh->n_boundary);
  g_autofree double *points = g_new0 (double, 3 * mesh->n_vertices);

  /* Euler's formula for a surface with one handle. */
  g_assert_cmpint (
    2 * pf_drop_unused_points (points, mesh->n_vertices, boundary, 3 * mesh->n_boundary), ==,
    mesh->n_boundary);
}

static void
test_pose_and_unit_do_not_matter (gconstpointer name)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new (name);
  g_autofree double *positions = g_new (double, 3 * surface->n_vertices);
  PfTransform move = { .offset = { 0.7, -0.2, 1.3 } };
  double expected[3];

  pf_mat3_rotation ((double[]){ 1.1, -2, 0.4 }, move.linear);
  for (int i = 0; i < 9; i++)
    move.linear[i] /= 1000;
  pf_transform_apply (&move, surface->positions, surface->n_vertices, positions);

  g_autoptr (PfSurface) moved = pf_test_moved_new (surface, positions);
  g_autoptr (PfTetMesh) first = fill (surface, N_TETS), second = fill (moved, N_TETS);
  g_assert_cmpmem (first->tets, sizeof (int[4]) * first->n_tets, second->tets,
                   sizeof (int[4]) * second->n_tets);
  for (int v = 0; v < first->n_vertices; v++) {
    pf_transform_apply (&move, first->positions + 3 * v, 1, expected);
    g_assert_cmpfloat (pf_vec3_distance (expected, second->positions + 3 * v), <, 1e-6);
  }
}

static void
test_refusals (void)
{
  g_autoptr (PfSurface) line =
    pf_surface_new ((double[]){ 0, 0, 0, 1, 0, 0, 2, 0, 0 }, 3, (int[]){ 0, 1, 2 }, 1);
  g_autoptr (PfSurface) sound = pf_test_awkward_new ("sound");
  g_autoptr (PfSolid) solid = pf_solid_new (sound, NULL, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_null (pf_solid_new (line, NULL, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_MESHING);
  g_clear_error (&error);
  g_assert_null (pf_solid_fill (solid, PF_MAX_TETS + 1, NULL, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_LIMIT);
  g_clear_error (&error);

  g_cancellable_cancel (cancellable);
  g_assert_null (pf_solid_new (sound, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_clear_error (&error);
  g_assert_null (pf_solid_fill (solid, N_TETS, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_given_tets (void)
{
  const double x[] = { 9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 1, 1, 0, -1, 0, 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (PfTetMesh) mesh = take_as_given (x, 8, (int[]){ 1, 2, 3, 4, 1, 3, 2, 5 }, 2, NULL);

  g_assert_cmpint (mesh->n_vertices, ==, 5);
  g_assert_cmpint (mesh->n_boundary, ==, 6);
  g_assert_null (take_as_given (x, 8, (int[]){ 1, 2, 3, 4, 1, 3, 2, 6 }, 2, &error));
  g_assert_nonnull (strstr (error->message, "Tetrahedron 2 of the template is flat"));
  g_clear_error (&error);
  g_assert_null (take_as_given (x, 8, (int[]){ 1, 2, 3, 4, 1, 3, 7, 5 }, 2, &error));
  g_assert_nonnull (strstr (error->message, "2 pieces"));
}

static void
add (const char *group, const char *name, gconstpointer data, GTestDataFunc test)
{
  g_autofree char *path = g_strdup_printf ("/mesher/%s/%s", group, name);

  g_test_add_data_func (path, data, test);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (const PfTestAwkward *kind = pf_test_awkward; kind->name != NULL; kind++) {
    add ("meshes", kind->name, kind, test_meshes);
    /* A patient is made in the template's unit, which must therefore be mm. */
    if (!g_str_equal (kind->name, "tiny"))
      add ("fits", kind->name, kind->name, test_fits);
  }
  add ("pose", "sound", "sound", test_pose_and_unit_do_not_matter);
  add ("pose", "holed", "holed", test_pose_and_unit_do_not_matter);
  add ("pose", "ring", "ring", test_pose_and_unit_do_not_matter);
  g_test_add_func ("/mesher/facing", test_facing);
  g_test_add_func ("/mesher/boundary-is-centred", test_boundary_is_centred);
  g_test_add_func ("/mesher/ring-keeps-its-hole", test_ring_keeps_its_hole);
  g_test_add_func ("/mesher/refusals", test_refusals);
  g_test_add_func ("/mesher/given-tets", test_given_tets);
  return g_test_run ();
}
