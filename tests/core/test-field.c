/* The quantities that colour maps show, on a box whose strain is known. */
#include "core/inspect/pf-field.h"
#include "core/math/pf-mat3.h"
#include "pf-test-shapes.h"

/* The rest position is twice the template. Fp stretches it by 1.5, 1 and 0.5, the mesh is
 * stretched by @elastic more along x, and it is then turned by @angle. */
static PfFitResult *
new_fit (double elastic, double angle)
{
  g_autoptr (PfTetMesh) mesh = pf_test_box_new (3, 3, 3, (const double[3]){ 3, 3, 3 });
  PfFitResult *fit = pf_fit_result_new (mesh, 0);
  PfTransform map = { { [0] = 3 * elastic, [4] = 2, [8] = 1 }, { 0 } };
  double rotation[9];

  fit->pose = (PfTransform){ { [0] = 2, [4] = 2, [8] = 2 }, { 0 } };
  pf_mat3_rotation ((const double[3]){ 0, 0, angle }, rotation);
  pf_mat3_mul (rotation, map.linear, map.linear);
  pf_transform_apply (&map, mesh->positions, mesh->n_vertices, fit->positions);
  for (int tet = 0; tet < mesh->n_tets; tet++)
    memcpy (fit->plastic_strain + 6 * tet, (const double[6]){ 1.5, 0, 0, 1, 0, 0.5 },
            6 * sizeof (double));
  return fit;
}

static void
assert_uniform (PfField field, const PfFitResult *fit, double wanted)
{
  g_autofree double *values = pf_field_dup_by_tet (field, fit);

  for (int tet = 0; tet < fit->mesh->n_tets; tet++)
    g_assert_cmpfloat_with_epsilon (values[tet], wanted, 1e-9);
}

static void
test_strains (void)
{
  g_autoptr (PfFitResult) relaxed = new_fit (1, 0.7);
  g_autoptr (PfFitResult) pulled = new_fit (1.1, 0.7);

  assert_uniform (PF_FIELD_STRETCH, relaxed, 1.5);
  assert_uniform (PF_FIELD_ANISOTROPY, relaxed, 3);
  assert_uniform (PF_FIELD_VOLUME_CHANGE, relaxed, -25);
  assert_uniform (PF_FIELD_ELASTIC_STRAIN, relaxed, 0);
  assert_uniform (PF_FIELD_ELASTIC_STRAIN, pulled, 100 * (1.1 * 1.1 - 1) / 2);
  assert_uniform (PF_FIELD_VOLUME_CHANGE, pulled, -17.5);
}

static void
test_rigid_shift (void)
{
  g_autoptr (PfFitResult) fit = new_fit (1, 0);
  PfTransform shifted = fit->pose;

  pf_vec3_set (3, 0, 4, shifted.offset);
  pf_transform_apply (&shifted, fit->mesh->positions, fit->mesh->n_vertices, fit->positions);
  assert_uniform (PF_FIELD_DISPLACEMENT, fit, 5);
  assert_uniform (PF_FIELD_QUALITY, fit, 45);
}

static void
test_anchors (void)
{
  g_autoptr (PfTetMesh) mesh = pf_test_box_new (4, 1, 1, (const double[3]){ 4, 1, 1 });
  g_autoptr (PfLocator) locator = pf_locator_new (mesh, NULL);
  const double places[] = { -3, 0.5, 0.5, 2, 0.5, 0.5, 3.5, 0.2, 0.9 };
  g_autofree PfAnchor *anchors = pf_locator_find_all (locator, places, 3);
  g_autofree double *by_tet = g_new0 (double, mesh->n_tets);

  for (int corner = 0; corner < 4 * mesh->n_tets; corner++)
    if (mesh->positions[3 * mesh->tets[corner]] > 2.5)
      by_tet[corner / 4] = 8;

  g_autofree double *values = pf_field_dup_at_anchors (mesh, by_tet, anchors, 3);
  g_assert_cmpfloat_with_epsilon (values[0], 0, 1e-12);
  g_assert_cmpfloat_with_epsilon (values[1], 4, 1e-12);
  g_assert_cmpfloat_with_epsilon (values[2], 8, 1e-12);
}

static void
test_range (void)
{
  double values[1000], range[2] = { INFINITY, -INFINITY };

  for (int i = 0; i < 1000; i++)
    values[i] = i;
  values[3] = NAN;
  values[500] = 1e9;
  pf_field_widen_range (values, 1000, range);
  g_assert_cmpfloat_with_epsilon (range[0], 10, 2);
  g_assert_cmpfloat_with_epsilon (range[1], 990, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/field/strains", test_strains);
  g_test_add_func ("/field/rigid-shift", test_rigid_shift);
  g_test_add_func ("/field/anchors", test_anchors);
  g_test_add_func ("/field/range", test_range);
  return g_test_run ();
}
