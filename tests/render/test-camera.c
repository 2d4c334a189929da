/* The projection between pixels and the patient, and the words and colours beside it. */
#include "pf-test-numbers.h"
#include "render/pf-bearing.h"
#include "render/pf-camera.h"
#include "render/pf-color.h"

static PfCamera
make_oblique_camera (void)
{
  PfCamera camera = { .center = { 10, -20, 300 }, .field = { 200, 100 }, .size = { 500, 400 } };

  pf_camera_look (&camera, (const double[3]){ 1, 0, 0 }, (const double[3]){ 0, -1, 0 });
  pf_camera_turn (&camera, (const double[3]){ 0.3, -0.5, 0.2 }, (const double[3]){ 1, 2, 3 });
  return camera;
}

static void
test_round_trip (void)
{
  PfCamera camera = make_oblique_camera ();
  const double pixel[3] = { 123.5, 377.25, 7 };
  double place[3], back[3];

  pf_camera_unproject (&camera, pixel, place);
  pf_vec3_add_scaled (place, pixel[2], camera.toward, place);
  pf_camera_project (&camera, place, back);
  pf_assert_close (back, pixel, 3, 1e-12);
  g_assert_cmpfloat_with_epsilon (pf_camera_get_pixel (&camera), 0.4, 1e-15);
}

static void
test_zoom_and_pan (void)
{
  PfCamera camera = make_oblique_camera ();
  const double pixel[2] = { 40, 310 };
  double before[3], after[3];

  pf_camera_unproject (&camera, pixel, before);
  pf_camera_zoom (&camera, 8, pixel);
  pf_camera_pan (&camera, 15, -4);
  pf_camera_unproject (&camera, (const double[2]){ 55, 306 }, after);
  pf_assert_close (after, before, 3, 1e-12);
  g_assert_cmpfloat_with_epsilon (pf_camera_get_pixel (&camera), 0.05, 1e-15);
}

static void
test_orbit (void)
{
  PfCamera camera = make_oblique_camera ();
  double near[3], at[3];

  pf_vec3_add_scaled (camera.center, 50, camera.toward, near);
  pf_camera_orbit (&camera, 10, 20);
  pf_camera_project (&camera, near, at);
  g_assert_cmpfloat (at[0], >, 255);
  g_assert_cmpfloat_with_epsilon (at[1] - 200, 2 * (at[0] - 250), 1e-9);
}

static void
test_frame (void)
{
  const PfBox box = { { -5, 10, 100 }, { 85, 30, 160 } };
  PfCamera camera = make_oblique_camera ();

  pf_camera_frame (&camera, &box, 1);
  for (int corner = 0; corner < 8; corner++) {
    double at[3];

    for (int i = 0; i < 3; i++)
      at[i] = corner >> i & 1 ? box.high[i] : box.low[i];
    pf_camera_project (&camera, at, at);
    g_assert_cmpfloat (fabs (at[0] - 250), <=, 250 + 1e-9);
    g_assert_cmpfloat (fabs (at[1] - 200), <=, 200 + 1e-9);
    g_assert_cmpfloat (fabs (at[2]), <=, pf_camera_get_reach (&camera, &box) + 1e-9);
  }
}

static void
test_letters (void)
{
  g_autofree char *square = pf_bearing_dup_letters ((const double[3]){ -0.99, 0.1, 0.1 });
  g_autofree char *oblique = pf_bearing_dup_letters ((const double[3]){ 0, -0.6, 0.8 });
  g_autofree char *coordinate = pf_bearing_dup_coordinate (1, -12.34);

  g_assert_cmpstr (square, ==, "R");
  g_assert_cmpstr (oblique, ==, "SA");
  g_assert_cmpstr (coordinate, ==, "A 12.3");
}

static void
test_color_scales (void)
{
  PfColorScale diverging = pf_color_scale_new (PF_RAMP_DIVERGING, -7, 33);
  PfColorScale flat = pf_color_scale_new (PF_RAMP_SEQUENTIAL, 1, 1);

  g_assert_cmpfloat (diverging.low, ==, -40);
  g_assert_cmpfloat (diverging.high, ==, 40);
  g_assert_cmpint (pf_color_scale_map (&diverging, 0).green, >, 220);
  g_assert_cmpint (pf_color_scale_map (&diverging, 1e9).red, ==,
                   pf_color_scale_map (&diverging, 40).red);
  g_assert_cmpint (pf_color_scale_map (&flat, NAN).red, ==, pf_color_scale_map (&flat, -5).red);
  g_assert_cmpfloat (flat.high, >, flat.low);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/camera/round-trip", test_round_trip);
  g_test_add_func ("/camera/zoom-and-pan", test_zoom_and_pan);
  g_test_add_func ("/camera/orbit", test_orbit);
  g_test_add_func ("/camera/frame", test_frame);
  g_test_add_func ("/camera/letters", test_letters);
  g_test_add_func ("/camera/color-scales", test_color_scales);
  return g_test_run ();
}
