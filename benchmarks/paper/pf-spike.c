/* A slab is held at its rim, and the middle of its top is pulled up, on ever finer meshes. */
#include "core/math/pf-vec3.h"
#include "pf-experiments.h"
#include "pf-specimen.h"

#define SIDE 48.0
#define HEIGHT (SIDE / 4)
#define PULL 4.0
#define PULL_STEPS 8
#define HARD 1e4 /* the stiffness of a spring that stands for a hard constraint */

/* The bottom is held on a grid of 5 x 5, and the top at the rim of that grid. */
static void
add_points (PfSpecimen *specimen, int top_middle)
{
  for (int v = 0; v < specimen->mesh->n_vertices; v++) {
    const double *p = specimen->mesh->positions + 3 * v;
    double across = fmax (fabs (p[0] - SIDE / 2), fabs (p[1]));

    if (remainder (p[0], SIDE / 4) == 0 && remainder (p[1], SIDE / 4) == 0 &&
        (p[2] == -HEIGHT / 2 || (p[2] == HEIGHT / 2 && across == SIDE / 2)))
      pf_specimen_add_point (specimen, PF_POINT_ATTACHMENT, v);
  }
  specimen->truth[3 * top_middle + 2] += PULL;
  pf_specimen_add_point (specimen, PF_POINT_LANDMARK, top_middle);
}

/* A new array with the equilibrium of no plastic strain, where every point is a hard constraint. */
static double *
dup_elastic_answer (const PfSpecimen *specimen)
{
  g_autoptr (PfLocator) locator = pf_locator_new (specimen->mesh, NULL);
  g_autoptr (PfPlasticState) state = pf_specimen_dup_state (specimen);

  for (int step = 1; step <= PULL_STEPS; step++) {
    g_array_set_size (state->body->springs, 0);
    for (guint i = 0; i < specimen->points->len; i++) {
      const PfPoint *point = pf_points_get (specimen->points, i);
      PfSpring spring = { .stiffness = HARD };

      pf_locator_find (locator, point->template_position, &spring.anchor);
      pf_vec3_sub (point->position, point->template_position, spring.target);
      pf_vec3_add_scaled (point->template_position, (double) step / PULL_STEPS, spring.target,
                          spring.target);
      g_array_append_val (state->body->springs, spring);
    }
    pf_trial_settle (state);
  }
  return g_steal_pointer (&state->x);
}

/* The top's middle line along x, and the width of its bump at half the pull. Vertices are
 * numbered along x first. */
static void
record_profile (const double *x, int top_middle, int n, JsonObject *record)
{
  double half = HEIGHT / 2 + PULL / 2, width = 0;

  pf_json_set_numbers (record, "profile", x + 3 * (top_middle - n / 2), 3 * (n + 1));
  for (int v = top_middle - n / 2; v < top_middle + n / 2; v++) {
    const double *a = x + 3 * v, *b = a + 3;
    double share_above = (fmax (a[2], b[2]) - half) / fabs (a[2] - b[2]);

    width += (b[0] - a[0]) * CLAMP (share_above, 0, 1);
  }
  pf_json_set_number (record, "width", width);
}

void
pf_experiment_spike (JsonObject *out)
{
  static const int divisions[] = { 8, 16, 24, 32 };
  JsonArray *runs = pf_json_add_array (out, "runs");

  for (gsize i = 0; i < G_N_ELEMENTS (divisions); i++) {
    int n = divisions[i];
    g_autoptr (PfSpecimen) specimen = pf_specimen_new_box (n, n, n / 4, SIDE / n);
    int top_middle = specimen->mesh->n_vertices - 1 - (n + 1) * (n + 1) / 2;
    JsonObject *run = pf_json_append_object (runs), *record;

    add_points (specimen, top_middle);
    g_autofree double *elastic = dup_elastic_answer (specimen);
    record_profile (elastic, top_middle, n, pf_json_add_object (run, "elastic"));
    for (PfMethod method = PF_METHOD_FAST; method <= PF_METHOD_PUBLISHED; method++) {
      g_autoptr (PfFitResult) result = pf_specimen_fit (specimen, method, run, &record);

      record_profile (result->positions, top_middle, n, record);
    }
  }
}
