#include "core/pf-point.h"

static void
test_only_whole_enabled_points_are_active (void)
{
  const double p[3] = { 1, 2, 3 };
  g_autoptr (GArray) points = pf_points_new ();

  pf_points_add (points, PF_POINT_MARKER, NULL, p, NULL);
  pf_points_add (points, PF_POINT_MARKER, NULL, p, NULL)->disabled = TRUE;
  pf_points_add (points, PF_POINT_LANDMARK, NULL, p, NULL);
  pf_points_add (points, PF_POINT_LANDMARK, NULL, NULL, p);
  pf_points_add (points, PF_POINT_LANDMARK, NULL, p, p);
  g_assert_cmpint (pf_points_count_active (points, PF_POINT_MARKER), ==, 1);
  g_assert_cmpint (pf_points_count_active (points, PF_POINT_LANDMARK), ==, 1);
}

static void
test_a_copy_is_independent (void)
{
  g_autoptr (GArray) points = pf_points_new ();

  pf_points_add (points, PF_POINT_MARKER, "apex", NULL, NULL)->id = 7;
  g_autoptr (GArray) copy = pf_points_copy (points);
  pf_point_set_name (pf_points_get (points, 0), "base");
  g_assert_cmpstr (pf_points_get (copy, 0)->name, ==, "apex");
  g_assert_cmpint (pf_points_find (copy, 7), ==, 0);
  g_assert_cmpint (pf_points_find (copy, 8), ==, -1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/point/active", test_only_whole_enabled_points_are_active);
  g_test_add_func ("/point/copy", test_a_copy_is_independent);
  return g_test_run ();
}
