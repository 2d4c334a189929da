/* Beams that are bent, twisted, widened and stretched. Each is attached at both ends, and its
 * truth is the deformation that one would draw by hand. */
#include "core/math/pf-vec3.h"
#include "pf-experiments.h"
#include "pf-specimen.h"

#define CELL 2.5
#define LENGTH 100.0
#define WIDTH 15.0
#define HANDLE 10.0 /* the length at each end that moves rigidly */

typedef struct {
  const char *name;
  double twist, bend; /* from end to end; degrees */
  double widening;    /* of the middle, along y */
} Beam;

static PfSpecimen *
beam_new (void)
{
  return pf_specimen_new_box (LENGTH / CELL, WIDTH / CELL, WIDTH / CELL, CELL);
}

static gboolean
is_multiple (double value, double step)
{
  return fabs (remainder (value, step)) < 1e-6;
}

/* Nine places of a cross-section: its corners, the middles of its sides, and its centre. */
static gboolean
is_on_grid (const double p[3])
{
  return is_multiple (p[1], WIDTH / 2) && is_multiple (p[2], WIDTH / 2);
}

/* Rises smoothly from 0 at the handles to 1 in the middle third. */
static double
get_plateau (double x)
{
  double share = CLAMP ((fmin (x, LENGTH - x) - HANDLE) / (LENGTH / 3 - HANDLE), 0, 1);

  return share * share * (3 - 2 * share);
}

/* The part between the handles is twisted evenly, and bent to an arc of the same length. */
static void
deform (const Beam *beam, double p[3])
{
  double span = LENGTH - 2 * HANDLE, x = p[0] - LENGTH / 2, within = CLAMP (x, -span / 2, span / 2);
  double turn = beam->twist * G_PI / 180 * within / span;
  double y = (1 + (beam->widening - 1) * get_plateau (p[0])) * p[1], z = p[2];

  pf_vec3_set (x, y * cos (turn) - z * sin (turn), y * sin (turn) + z * cos (turn), p);
  if (beam->bend != 0) {
    double radius = span / (beam->bend * G_PI / 180), angle = within / radius;

    pf_vec3_set ((radius + p[2]) * sin (angle) + (x - within) * cos (angle), p[1],
                 (radius + p[2]) * cos (angle) - (x - within) * sin (angle), p);
  }
}

/* Both faces of each handle are attached. Markers lie on the sides that are widened. */
static void
add_points (PfSpecimen *specimen, const Beam *beam)
{
  for (int v = 0; v < specimen->mesh->n_vertices; v++) {
    const double *p = specimen->mesh->positions + 3 * v;
    gboolean in_handle = get_plateau (p[0]) < 1e-6, on_side = is_multiple (p[1] - WIDTH / 2, WIDTH);

    if (!is_multiple (p[0], HANDLE))
      continue;
    if (in_handle && is_on_grid (p))
      pf_specimen_add_point (specimen, PF_POINT_ATTACHMENT, v);
    if (!in_handle && on_side && beam->widening != 1 && is_multiple (p[2], WIDTH / 3))
      pf_specimen_add_point (specimen, PF_POINT_MARKER, v);
  }
}

/* The vertex that is at a place of the template. */
static int
find_vertex (const PfTetMesh *mesh, double x, double y)
{
  int v = 0;

  while (pf_vec3_distance (mesh->positions + 3 * v, (double[]){ x, y, 0 }) > 1e-6)
    v++;
  return v;
}

/* How much longer the way between two places of the plane z = 0 has become. */
static double
get_stretch (const PfFitResult *result, double x0, double y0, double x1, double y1)
{
  return pf_vec3_distance (result->positions + 3 * find_vertex (result->mesh, x0, y0),
                           result->positions + 3 * find_vertex (result->mesh, x1, y1)) /
         hypot (x1 - x0, y1 - y0);
}

void
pf_experiment_beams (JsonObject *out)
{
  static const Beam beams[] = {
    { "Bent and widened", .bend = 60, .widening = 2 },
    { "Twisted", .twist = 135, .widening = 1 },
    { "Bent", .bend = 120, .widening = 1 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (beams); i++) {
    g_autoptr (PfSpecimen) specimen = beam_new ();
    JsonObject *run = pf_json_add_object (out, beams[i].name), *record;

    for (int v = 0; v < specimen->mesh->n_vertices; v++)
      deform (&beams[i], specimen->truth + 3 * v);
    add_points (specimen, &beams[i]);
    pf_specimen_describe (specimen, run);
    for (PfMethod method = PF_METHOD_FAST; method <= PF_METHOD_PUBLISHED; method++) {
      g_autoptr (PfFitResult) result = pf_specimen_fit (specimen, method, run, &record);

      pf_json_set_number (record, "widening",
                          get_stretch (result, LENGTH / 2, -WIDTH / 2, LENGTH / 2, WIDTH / 2));
    }
  }
}

/* The paper's line, as a solid: the places 0, 1/4, 1/2 and 1 go to 0, 1/4, 3/2 and 2. */
void
pf_experiment_bar (JsonObject *out)
{
  static const double knots[4] = { 0, LENGTH / 4, LENGTH / 2, LENGTH };
  g_autoptr (PfSpecimen) specimen = beam_new ();
  JsonObject *record;

  for (int v = 0; v < specimen->mesh->n_vertices; v++) {
    const double *p = specimen->mesh->positions + 3 * v;

    specimen->truth[3 * v] += 4 * CLAMP (p[0] - knots[1], 0, knots[2] - knots[1]);
    for (int k = 0; k < 4; k++)
      if (is_on_grid (p) && fabs (p[0] - knots[k]) < 1e-6)
        pf_specimen_add_point (specimen, k % 3 == 0 ? PF_POINT_ATTACHMENT : PF_POINT_LANDMARK, v);
  }
  pf_specimen_describe (specimen, out);

  for (PfMethod method = PF_METHOD_FAST; method <= PF_METHOD_PUBLISHED; method++) {
    g_autoptr (PfFitResult) result = pf_specimen_fit (specimen, method, out, &record);
    double stretches[3];

    for (int k = 0; k < 3; k++)
      stretches[k] = get_stretch (result, knots[k], 0, knots[k + 1], 0);
    pf_json_set_numbers (record, "stretches", stretches, 3);
  }
}
