#include "pf-specimen.h"

#include "core/math/pf-cloud.h"
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-mesher.h"
#include "core/mesh/pf-surface-builder.h"
#include "pf-test-shapes.h"

#define PRECISION 0.1 /* mm */
#define STRAIN_STEPS 5

static PfSpecimen *
specimen_new (const PfTetMesh *mesh)
{
  PfSpecimen *self = g_new0 (PfSpecimen, 1);
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  g_autoptr (GError) error = NULL;

  for (int v = 0; v < mesh->n_vertices; v++)
    pf_surface_builder_add_vertex (builder, mesh->positions + 3 * v);
  for (int t = 0; t < mesh->n_tets; t++)
    pf_surface_builder_add_tet (builder, mesh->tets + 4 * t);
  g_autoptr (PfSurface) surface = pf_surface_builder_finish (builder, &error);
  pf_trial_check (error);

  self->mesh = pf_tet_mesh_ref (mesh);
  self->truth = g_memdup2 (mesh->positions, 3 * sizeof (double) * mesh->n_vertices);
  self->points = pf_points_new ();
  self->fitter = pf_fitter_new (surface, mesh->n_tets);
  self->graph = pf_graph_new (mesh->n_vertices, mesh->tets, mesh->n_tets, 4);
  self->matrix = pf_cholesky_new (self->graph, 3);
  return self;
}

PfPlasticState *
pf_specimen_dup_state (const PfSpecimen *self)
{
  const PfFitOptions options = pf_fit_options_default ();
  const PfTransform pose = pf_transform_identity ();

  return pf_plastic_state_new (self->mesh, self->matrix, &pose,
                               &(PfMaterial){ options.material, options.poisson_ratio });
}

PfSpecimen *
pf_specimen_new_box (int nx, int ny, int nz, double cell)
{
  g_autoptr (PfTetMesh) box =
    pf_test_box_new (nx, ny, nz, (double[]){ nx * cell, ny * cell, nz * cell });
  g_autofree double *positions = g_new (double, 3 * box->n_vertices);

  for (int i = 0; i < 3 * box->n_vertices; i += 3)
    pf_vec3_add_scaled (box->positions + i, -cell / 2, (double[]){ 0, ny, nz }, positions + i);
  g_autoptr (PfTetMesh) centred =
    pf_tet_mesh_new (positions, box->n_vertices, box->tets, box->n_tets);
  return specimen_new (centred);
}

static PfTetMesh *
mesh_body (int n_tets)
{
  g_autoptr (PfSurface) surface = pf_test_blob_new (32, (double[]){ 70, 26, 22 }, 0.3);
  g_autoptr (GError) error = NULL;
  g_autoptr (PfSolid) solid = pf_solid_new (surface, NULL, &error);

  pf_trial_check (error);
  PfTetMesh *mesh = pf_solid_fill (solid, n_tets, NULL, &error);
  pf_trial_check (error);
  return mesh;
}

/* Fp - I at a place of the body. No shape has this strain exactly, so some stress remains. */
static void
get_growth (const double p[3], double growth[6])
{
  double swell = sin (p[0] / 35);

  growth[0] = 0.15 + p[2] / 70;
  growth[1] = 0.1 * cos (p[0] / 30);
  growth[2] = 0;
  growth[3] = 0.1 + 0.4 * swell;
  growth[4] = 0.1 * swell;
  growth[5] = 0.25 * swell;
}

PfSpecimen *
pf_specimen_new_strained (int n_tets, double **strain)
{
  g_autoptr (PfTetMesh) mesh = mesh_body (n_tets);
  PfSpecimen *self = specimen_new (mesh);
  g_autoptr (PfPlasticState) state = pf_specimen_dup_state (self);
  g_autofree double *growth = g_new (double, 6 * mesh->n_tets);

  for (int t = 0; t < mesh->n_tets; t++) {
    double centre[3];

    pf_vec3_blend (mesh->positions, mesh->tets + 4 * t, (double[]){ .25, .25, .25, .25 }, 4,
                   centre);
    get_growth (centre, growth + 6 * t);
  }
  for (int step = 0; step < STRAIN_STEPS; step++) {
    pf_plastic_state_set_strain (state, state->body->plastic, 1.0 / STRAIN_STEPS, growth);
    pf_trial_settle (state);
  }
  memcpy (self->truth, state->x, 3 * sizeof (double) * mesh->n_vertices);
  *strain = g_memdup2 (state->body->plastic, 6 * sizeof (double) * mesh->n_tets);
  return self;
}

void
pf_specimen_free (PfSpecimen *self)
{
  pf_cholesky_free (self->matrix);
  pf_graph_free (self->graph);
  pf_fitter_unref (self->fitter);
  g_array_unref (self->points);
  g_free (self->truth);
  pf_tet_mesh_unref (self->mesh);
  g_free (self);
}

void
pf_specimen_add_point (PfSpecimen *self, PfPointKind kind, int vertex)
{
  pf_points_add (self->points, kind, NULL, self->truth + 3 * vertex,
                 kind == PF_POINT_MARKER ? NULL : self->mesh->positions + 3 * vertex);
}

int *
pf_specimen_pick_boundary (const PfSpecimen *self, int count)
{
  int n = 3 * self->mesh->n_boundary;
  g_autofree double *corners = g_new (double, 3 * n);
  int *picked = g_new (int, count);

  for (int k = 0; k < n; k++)
    pf_vec3_copy (self->truth + 3 * self->mesh->boundary[k], corners + 3 * k);
  pf_cloud_pick_spread (corners, n, count, picked);
  for (int k = 0; k < count; k++)
    picked[k] = self->mesh->boundary[picked[k]];
  return picked;
}

void
pf_specimen_describe (const PfSpecimen *self, JsonObject *out)
{
  JsonArray *boundary = pf_json_add_array (out, "boundary");
  JsonArray *points = pf_json_add_array (out, "points");

  pf_json_set_numbers (out, "rest", self->mesh->positions, 3 * self->mesh->n_vertices);
  pf_json_set_numbers (out, "truth", self->truth, 3 * self->mesh->n_vertices);
  for (int k = 0; k < 3 * self->mesh->n_boundary; k++)
    json_array_add_int_element (boundary, self->mesh->boundary[k]);
  for (guint i = 0; i < self->points->len; i++) {
    const PfPoint *point = pf_points_get (self->points, i);
    JsonObject *entry = pf_json_append_object (points);

    json_object_set_boolean_member (entry, "attached", point->kind == PF_POINT_ATTACHMENT);
    pf_json_set_numbers (entry, "position", point->position, 3);
  }
}

PfFitResult *
pf_specimen_fit (const PfSpecimen *self, PfMethod method, JsonObject *parent, JsonObject **record)
{
  PfFitOptions options = pf_fit_options_default ();
  int n = self->mesh->n_vertices;
  g_autofree double *errors = g_new (double, n);

  options.method = method;
  options.precision = options.landmark_precision = PRECISION;
  PfFitResult *result = pf_trial_run (self->fitter, self->points, &options, parent, record);
  g_assert (result->mesh->n_vertices == n);

  for (int v = 0; v < n; v++)
    errors[v] = pf_vec3_distance (result->positions + 3 * v, self->truth + 3 * v);
  pf_trial_summarise (*record, "x_error", errors, n);
  pf_json_set_numbers (*record, "x", result->positions, 3 * n);
  return result;
}
