/* The built-in example: its two kidneys, and the points that a user would click. */
#include "config.h"

#include "core/example/pf-example.h"

#include <glib/gi18n-lib.h>

#include "core/example/pf-example-ct.h"
#include "core/example/pf-kidney-surface.h"
#include "core/example/pf-noise.h"
#include "core/math/pf-cloud.h"
#include "core/math/pf-mat3.h"

#define TEMPLATE_QUADS 24 /* along an edge of the cube */
#define TRUTH_QUADS 40
#define N_MARKERS 120
#define LANDMARK_NOISE 1.2 /* standard deviations; mm */
#define MARKER_NOISE 0.3

/* An atlas's kidney: slim, straight and smooth, in centimetres with y up. */
static const PfKidney generic = {
  .radii = { 2.8, 1.7, 5.8 },
  .hilum = 0.5,
  .taper = -0.08,
  .bend = 0.1,
  .pose = { .linear = { 1, 0, 0, 0, 0, 1, 0, -1, 0 } },
};

/* The hilum faces forward and toward the spine, and the upper pole leans back and inward. */
static PfTransform
place_kidney (gboolean is_left, const double center[3])
{
  PfTransform pose;
  double turn[9], lean[9];

  pf_mat3_rotation ((double[]){ 0, 0, -0.55 }, turn);
  pf_mat3_rotation ((double[]){ -0.2, 0.2, 0 }, lean);
  pf_mat3_mul (lean, turn, pose.linear);
  if (is_left)
    pf_vec3_scale (pose.linear, -1, pose.linear);
  pf_vec3_copy (center, pose.offset);
  return pose;
}

static void
jitter (double point[3], double deviation, GRand *rand)
{
  for (int a = 0; a < 3; a++)
    point[a] += deviation * pf_noise_draw_normal (rand);
}

static void
add_landmarks (GArray *points, const PfKidney *patient, GRand *rand)
{
  static const struct {
    const char *name;
    double direction[3];
  } landmarks[] = {
    { N_ ("Upper pole"), { 0, 0, 1 } },
    { N_ ("Lower pole"), { 0, 0, -1 } },
    { N_ ("Hilum"), { 1, 0, 0 } },
    { N_ ("Lateral border"), { -1, 0, 0 } },
    { N_ ("Front"), { 0, -1, 0 } },
    { N_ ("Back"), { 0, 1, 0 } },
    { N_ ("Above the hilum"), { 0.8, 0, 0.6 } },
    { N_ ("Below the hilum"), { 0.8, 0, -0.6 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (landmarks); i++) {
    double in_scan[3], on_template[3];

    pf_kidney_get_point (patient, landmarks[i].direction, in_scan);
    pf_kidney_get_point (&generic, landmarks[i].direction, on_template);
    jitter (in_scan, LANDMARK_NOISE, rand);
    pf_points_add (points, PF_POINT_LANDMARK, _ (landmarks[i].name), in_scan, on_template);
  }
}

static void
add_markers (GArray *points, const PfSurface *truth, GRand *rand)
{
  int picked[N_MARKERS];

  pf_cloud_pick_spread (truth->positions, truth->n_vertices, N_MARKERS, picked);
  for (int i = 0; i < N_MARKERS; i++) {
    double position[3];

    pf_vec3_copy (truth->positions + 3 * picked[i], position);
    jitter (position, MARKER_NOISE, rand);
    pf_points_add (points, PF_POINT_MARKER, NULL, position, NULL);
  }
}

PfExample *
pf_example_new (void)
{
  /* The right one, which is to be fitted, is plump, curved, twisted and lumpy. */
  const PfKidney kidneys[2] = {
    { .radii = { 31, 25, 51 },
      .hilum = 0.68,
      .lumps = 0.05,
      .taper = 0.13,
      .bend = 0.3,
      .bow = -0.08,
      .twist = 0.3,
      .pose = place_kidney (FALSE, (double[]){ -82, 40, -12 }) },
    { .radii = { 29, 22, 52 },
      .hilum = 0.58,
      .lumps = -0.04,
      .bend = 0.28,
      .pose = place_kidney (TRUE, (double[]){ 79, 42, 0 }) },
  };
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  PfExample *self = g_new0 (PfExample, 1);

  self->name = _ ("Right kidney");
  self->scan = pf_example_ct_new (kidneys);
  self->surface = pf_kidney_surface_new (&generic, TEMPLATE_QUADS, TRUE);
  self->truth = pf_kidney_surface_new (&kidneys[0], TRUTH_QUADS, FALSE);
  self->points = pf_points_new ();
  add_landmarks (self->points, &kidneys[0], rand);
  add_markers (self->points, self->truth, rand);
  return self;
}

void
pf_example_free (PfExample *self)
{
  if (self == NULL)
    return;
  pf_scan_unref (self->scan);
  pf_surface_unref (self->surface);
  pf_surface_unref (self->truth);
  g_array_unref (self->points);
  g_free (self);
}
