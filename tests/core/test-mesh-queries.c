/* Closest points, rays, anchors, adjacency and crossings, against brute force and known answers. */
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-embedding.h"
#include "core/mesh/pf-intersect.h"
#include "core/mesh/pf-simplex.h"
#include "core/mesh/pf-topology.h"
#include "pf-test-awkward.h"
#include "pf-test-shapes.h"

static void
pick_point (GRand *random, double reach, double point[3])
{
  for (int a = 0; a < 3; a++)
    point[a] = g_rand_double_range (random, -reach, reach);
}

/* No corner may lie beyond the closest point, as seen from the query. */
static void
test_closest_on_triangle (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  double x[12], weights[3], point[3], away[3], along[3];

  for (int i = 0; i < 2000; i++) {
    for (int k = 0; k < 4; k++)
      pick_point (random, 1, x + 3 * k);
    if (i % 10 == 0)
      pf_vec3_copy (x, x + 3);
    pf_triangle_closest (x, x + 3, x + 6, x + 9, weights);
    pf_vec3_blend (x, (int[]){ 0, 1, 2 }, weights, 3, point);
    pf_vec3_sub (x + 9, point, away);
    for (int k = 0; k < 3; k++) {
      pf_vec3_sub (x + 3 * k, point, along);
      g_assert_cmpfloat (weights[k], >, -1e-12);
      g_assert_cmpfloat (pf_vec3_dot (away, along), <, 1e-10);
    }
  }
}

static gboolean
is_even (int triangle, G_GNUC_UNUSED gconstpointer data)
{
  return triangle % 2 == 0;
}

static void
assert_like_brute_force (const PfBvh *bvh, const PfSurface *surface, const double *x,
                         const double query[3], const double direction[3])
{
  double nearest = INFINITY, first = INFINITY, weights[3], point[3];
  PfHit hit;

  for (int t = 0; t < surface->n_triangles; t += 2) {
    const int *v = surface->triangles + 3 * t;
    const double *a = x + 3 * v[0], *b = x + 3 * v[1], *c = x + 3 * v[2];
    double along = pf_triangle_meet_line (a, b, c, query, direction, weights);

    first = along >= 0 ? fmin (first, along) : first;
    pf_triangle_closest (a, b, c, query, weights);
    pf_vec3_blend (x, v, weights, 3, point);
    nearest = fmin (nearest, pf_vec3_distance (point, query));
  }
  g_assert_false (pf_bvh_closest (bvh, query, 0.999 * nearest, is_even, NULL, &hit));
  g_assert_true (pf_bvh_closest (bvh, query, INFINITY, is_even, NULL, &hit));
  g_assert_cmpfloat (hit.distance, ==, nearest);
  hit.distance = INFINITY;
  pf_bvh_ray (bvh, query, direction, INFINITY, is_even, NULL, &hit);
  g_assert_cmpfloat (hit.distance, ==, first);
}

/* The tree is refitted far from the origin, where single precision alone would not do. */
static void
test_tree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (PfSurface) surface = pf_test_awkward_new ("sound");
  g_autoptr (PfBvh) bvh = pf_bvh_new (surface->positions, surface->triangles, surface->n_triangles);
  g_autofree double *moved = g_new (double, 3 * surface->n_vertices);
  double query[3], direction[3];

  for (int i = 0; i < 3 * surface->n_vertices; i++)
    moved[i] = 1e8 + surface->positions[i] * (1 + 0.2 * (i % 3));
  for (int i = 0; i < 400; i++) {
    pick_point (random, 60, query);
    pick_point (random, 1, direction);
    direction[0] *= i % 4 != 0;
    pf_vec3_normalize (direction);
    if (i == 200)
      pf_bvh_refit (bvh, moved);
    if (i >= 200)
      pf_vec3_add (query, (double[]){ 1e8, 1e8, 1e8 }, query);
    assert_like_brute_force (bvh, surface, i < 200 ? surface->positions : moved, query, direction);
  }
}

static void
test_empty_tree (void)
{
  g_autoptr (PfBvh) bvh = pf_bvh_new (NULL, NULL, 0);
  const double x[3] = { 1, 0, 0 };
  PfHit hit;

  g_assert_false (pf_bvh_closest (bvh, x, INFINITY, NULL, NULL, &hit));
  g_assert_false (pf_bvh_ray (bvh, x, x, INFINITY, NULL, NULL, &hit));
  g_assert_false (pf_bvh_encloses (bvh, x, NULL, NULL));
}

static void
test_tet_mesh (void)
{
  g_autoptr (PfTetMesh) box = pf_test_box_new (3, 2, 2, (double[]){ 3, 2, 2 });

  g_assert_cmpint (box->n_boundary, ==, 4 * (6 + 6 + 4));
  g_assert_cmpfloat_with_epsilon (pf_tet_mesh_get_volume (box, box->positions), 12, 1e-12);
  g_assert_cmpfloat_with_epsilon (pf_tet_mesh_get_smallest_dihedral (box, box->positions, 0), 45,
                                  1e-9);
  for (int side = 0; side < 4 * box->n_tets; side++) {
    int other = box->neighbors[side], n_back = 0;

    for (int k = 0; k < 4 && other >= 0; k++) {
      n_back += box->neighbors[4 * other + k] == side / 4;
      g_assert_cmpint (box->tets[4 * other + k], !=, box->tets[side]);
    }
    g_assert_cmpint (n_back, ==, other >= 0);
  }
}

static void
test_anchors_and_enclosure (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (PfTetMesh) box = pf_test_box_new (3, 3, 3, (double[]){ 2, 2, 2 });
  g_autoptr (PfLocator) locator = pf_locator_new (box, NULL);
  g_autoptr (PfBvh) bvh = pf_bvh_new (box->positions, box->boundary, box->n_boundary);
  double point[3], outside[3], back[3];
  PfAnchor anchor;

  for (int i = 0; i < 1000; i++) {
    pick_point (random, 2.5, point);
    for (int a = 0; a < 3; a++)
      outside[a] = point[a] - CLAMP (point[a], 0, 2);
    double distance = pf_locator_find (locator, point, &anchor);
    g_assert_cmpfloat_with_epsilon (distance, pf_vec3_length (outside), 1e-12);
    g_assert_cmpint (pf_bvh_encloses (bvh, point, NULL, NULL), ==, distance == 0);
    pf_anchors_apply (&anchor, 1, box, box->positions, back);
    g_assert_cmpfloat (pf_vec3_distance (back, point), <, 1e-12);
  }
}

static void
test_topology (void)
{
  g_autofree int *welds = pf_weld_points ((double[]){ 0, 1, 2, 2, 1, 0, -0.0, 1, 2 }, 3);
  g_autofree int *mates = pf_pair_edges ((int[]){ 0, 1, 2, 1, 0, 3, 0, 1, 4, 2, 1, 5 }, 4, 6);

  g_assert_cmpmem (welds, sizeof (int[3]), ((int[]){ 0, 1, 0 }), sizeof (int[3]));
  for (int e = 0; e < 9; e += 3)
    g_assert_cmpint (mates[e], ==, PF_EDGE_BRANCHED);
  g_assert_cmpint (mates[1], ==, 9);
  g_assert_cmpint (mates[9], ==, 1);
  g_assert_cmpint (mates[2], ==, PF_EDGE_OPEN);
}

static int
count_crossings (const char *name)
{
  g_autoptr (PfSurface) surface = pf_test_awkward_new (name);

  return pf_count_self_intersections (surface->positions, surface->triangles, surface->n_triangles);
}

static void
test_crossings (void)
{
  const double x[] = { 0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, -1, 1, 1, 1, 9, 9, 1 };
  guint8 crossing[2];

  g_assert_cmpint (pf_count_self_intersections (x, (int[]){ 0, 1, 2, 3, 4, 5 }, 2), ==, 2);
  g_assert_cmpint (pf_count_self_intersections (x, (int[]){ 0, 1, 2, 3, 4, 0 }, 2), ==, 0);
  g_assert_cmpint (pf_mark_self_intersections (x, (int[]){ 0, 1, 2, 3, 4, 0 }, 2, crossing), ==, 2);
  g_assert_cmpint (count_crossings ("split"), ==, 0);
  g_assert_cmpint (count_crossings ("plate"), ==, 0);
  g_assert_cmpint (count_crossings ("coil"), >, 50);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mesh-queries/closest-on-triangle", test_closest_on_triangle);
  g_test_add_func ("/mesh-queries/tree", test_tree);
  g_test_add_func ("/mesh-queries/empty-tree", test_empty_tree);
  g_test_add_func ("/mesh-queries/tet-mesh", test_tet_mesh);
  g_test_add_func ("/mesh-queries/anchors-and-enclosure", test_anchors_and_enclosure);
  g_test_add_func ("/mesh-queries/topology", test_topology);
  g_test_add_func ("/mesh-queries/crossings", test_crossings);
  return g_test_run ();
}
