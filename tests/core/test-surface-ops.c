/* Splitting into bodies, mirroring and subdividing. */
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-normals.h"
#include "core/mesh/pf-surface-builder.h"
#include "core/mesh/pf-surface-measures.h"
#include "core/mesh/pf-surface-ops.h"
#include "core/pf-error.h"
#include "pf-test-awkward.h"
#include "pf-test-shapes.h"

/* Flat quads 10 apart, in a named group with a material. Each UV is its vertex's x and y. */
static PfSurface *
textured_quads_new (int n)
{
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  PfSurfaceMaterial material = { .name = (char *) "skin" };

  pf_surface_builder_set_material (builder, pf_surface_builder_add_material (builder, &material));
  pf_surface_builder_set_group (builder, "lobe");
  for (int i = 0; i < n; i++) {
    int corners[4];

    for (int k = 0; k < 4; k++) {
      const double p[3] = { 10 * i + (k == 1 || k == 2), k >= 2, 0 };

      corners[k] = pf_surface_builder_add_vertex (builder, p);
      pf_surface_builder_add_uv (builder, p);
    }
    pf_surface_builder_add_face (builder, corners, corners, 4);
  }
  return pf_surface_builder_finish (builder, NULL);
}

static void
assert_textured_quads (const PfSurface *surface, int n, int x_sign)
{
  g_assert_cmpint (surface->n_faces, ==, n);
  g_assert_cmpint (surface->face_starts[n], ==, 4 * n);
  for (int c = 0; c < 4 * n; c++) {
    const double *p = surface->positions + 3 * surface->corner_vertices[c];

    g_assert_cmpfloat (surface->uvs[2 * surface->corner_uvs[c]], ==, x_sign * p[0]);
    g_assert_cmpfloat (surface->uvs[2 * surface->corner_uvs[c] + 1], ==, p[1]);
    g_assert_cmpstr (surface->materials[surface->face_materials[c / 4]].name, ==, "skin");
    g_assert_cmpstr (surface->group_names[surface->face_groups[c / 4]], ==, "lobe");
  }
}

static void
test_textures_are_kept (void)
{
  g_autoptr (PfSurface) quads = textured_quads_new (2);
  g_autoptr (PfSurface) mirrored = pf_surface_mirror (quads);
  g_autoptr (PfSurface) finer = pf_surface_subdivide (quads, NULL);
  g_autoptr (GPtrArray) bodies = pf_surface_split_bodies (quads);

  assert_textured_quads (mirrored, 2, -1);
  assert_textured_quads (finer, 8, 1);
  g_assert_cmpint (finer->n_vertices, ==, 18);
  g_assert_cmpuint (bodies->len, ==, 2);
  assert_textured_quads (bodies->pdata[1], 1, 1);
}

static void
test_bodies (void)
{
  for (const PfTestAwkward *kind = pf_test_awkward; kind->name != NULL; kind++) {
    g_autoptr (PfSurface) surface = kind->make ();
    g_autoptr (GPtrArray) bodies = pf_surface_split_bodies (surface);

    g_assert_cmpuint (bodies->len, ==, g_str_equal (kind->name, "two-bodies") ? 2 : 1);
    if (bodies->len == 2)
      g_assert_cmpfloat_with_epsilon (pf_surface_measure (bodies->pdata[0]).area,
                                      4 * pf_surface_measure (bodies->pdata[1]).area, 1e-6);
  }
}

static void
test_mirror_faces_outward (void)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new ("sound");
  g_autoptr (PfSurface) mirrored = pf_surface_mirror (surface);
  g_autoptr (PfNormals) normals = pf_normals_new (mirrored, mirrored->positions);

  for (int f = 0; f < mirrored->n_faces; f++)
    g_assert_false (normals->inward[f]);
}

static void
test_subdivision_is_smooth (void)
{
  g_autoptr (PfSurface) ball = pf_test_blob_new (8, (double[]){ 1, 1, 1 }, 0);
  g_autoptr (PfSurface) finer = pf_surface_subdivide (ball, NULL);
  gsize size = sizeof (double[3]) * ball->n_vertices;

  g_assert_cmpint (finer->n_triangles, ==, 4 * ball->n_triangles);
  g_assert_cmpmem (finer->positions, size, ball->positions, size);
  /* Plain midpoints would sink by up to 0.038. */
  for (int v = 0; v < finer->n_vertices; v++)
    g_assert_cmpfloat_with_epsilon (pf_vec3_length (finer->positions + 3 * v), 1, 0.01);
}

static void
test_subdivision_keeps_seams_closed (void)
{
  g_autoptr (PfSurface) split = pf_test_awkward_new ("flipped");
  g_autoptr (PfSurface) finer = pf_surface_subdivide (split, NULL);

  g_assert_true (pf_surface_measure (finer).closed);
}

static void
test_volume_mesh (void)
{
  g_autoptr (PfTetMesh) box = pf_test_box_new (2, 2, 2, (double[]){ 1, 1, 1 });
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  g_autoptr (GError) error = NULL;

  for (int copy = 0; copy < 2; copy++) {
    int base = copy * box->n_vertices;

    for (const double *p = box->positions; p < box->positions + 3 * box->n_vertices; p += 3)
      pf_surface_builder_add_vertex (builder, (double[]){ p[0] + 3 * copy, p[1], p[2] });
    for (const int *v = box->tets; v < box->tets + 4 * box->n_tets; v += 4)
      pf_surface_builder_add_tet (builder,
                                  (int[]){ base + v[0], base + v[1], base + v[2], base + v[3] });
  }

  g_autoptr (PfSurface) surface = pf_surface_builder_finish (builder, NULL);
  g_autoptr (PfSurface) mirrored = pf_surface_mirror (surface);
  g_autoptr (GPtrArray) bodies = pf_surface_split_bodies (mirrored);
  g_assert_cmpuint (bodies->len, ==, 2);
  g_assert_cmpint (((PfSurface *) bodies->pdata[1])->n_tets, ==, box->n_tets);
  g_assert_null (pf_surface_subdivide (surface, &error));
  g_assert_error (error, PF_ERROR, PF_ERROR_INPUT);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/surface-ops/textures-are-kept", test_textures_are_kept);
  g_test_add_func ("/surface-ops/bodies", test_bodies);
  g_test_add_func ("/surface-ops/mirror-faces-outward", test_mirror_faces_outward);
  g_test_add_func ("/surface-ops/subdivision-is-smooth", test_subdivision_is_smooth);
  g_test_add_func ("/surface-ops/subdivision-keeps-seams", test_subdivision_keeps_seams_closed);
  g_test_add_func ("/surface-ops/volume-mesh", test_volume_mesh);
  return g_test_run ();
}
