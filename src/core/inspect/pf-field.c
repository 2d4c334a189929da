/* Quantities of a fit that are shown as colour maps. */
#include "config.h"

#include "core/inspect/pf-field.h"

#include <glib/gi18n-lib.h>

#include "core/math/pf-mat3.h"
#include "core/math/pf-statistics.h"
#include "core/mesh/pf-simplex.h"

#define RANGE_SAMPLES 4096

const char *
pf_field_get_title (PfField field)
{
  static const char *const titles[] = {
    [PF_FIELD_NONE] = N_ ("None"),
    [PF_FIELD_STRETCH] = N_ ("Largest stretch"),
    [PF_FIELD_ANISOTROPY] = N_ ("Anisotropy"),
    [PF_FIELD_VOLUME_CHANGE] = N_ ("Volume change (%)"),
    [PF_FIELD_ELASTIC_STRAIN] = N_ ("Elastic strain (%)"),
    [PF_FIELD_DISPLACEMENT] = N_ ("Displacement (mm)"),
    [PF_FIELD_QUALITY] = N_ ("Smallest dihedral angle (°)"),
    [PF_FIELD_UNCERTAINTY] = N_ ("Estimated error (mm)"),
    [PF_FIELD_DISTANCE] = N_ ("Distance to reference (mm)"),
  };

  return _ (titles[field]);
}

gboolean
pf_field_is_volumetric (PfField field)
{
  return field != PF_FIELD_NONE && field != PF_FIELD_UNCERTAINTY && field != PF_FIELD_DISTANCE;
}

/* |Fe' Fe - I| / 2, where Fe = Ds (Fp Dm)^-1 for the edges Ds now and Dm at rest. */
static double
measure_elastic_strain (const PfFitResult *fit, const double *rest, int tet)
{
  double fp[9], relaxed[9], fe[9], c[9];

  pf_mat3_from_symmetric (fit->plastic_strain + 6 * tet, fp);
  pf_tet_get_edges (rest, fit->mesh->tets + 4 * tet, relaxed);
  pf_mat3_mul (fp, relaxed, relaxed);
  pf_mat3_invert (relaxed, relaxed);
  pf_tet_get_edges (fit->positions, fit->mesh->tets + 4 * tet, fe);
  pf_mat3_mul (fe, relaxed, fe);
  pf_mat3_mul_tn (fe, fe, c);
  for (int i = 0; i < 9; i += 4)
    c[i] -= 1;
  return sqrt (pf_mat3_dot (c, c)) / 2;
}

static double
measure_displacement (const PfFitResult *fit, const double *rest, int tet)
{
  const int *corners = fit->mesh->tets + 4 * tet;
  double sum = 0;

  for (int k = 0; k < 4; k++)
    sum += pf_vec3_distance (fit->positions + 3 * corners[k], rest + 3 * corners[k]);
  return sum / 4;
}

static double
measure_tet (PfField field, const PfFitResult *fit, const double *rest, int tet)
{
  double fp[9], stretches[3], axes[9];

  switch (field) {
  case PF_FIELD_STRETCH:
  case PF_FIELD_ANISOTROPY:
    pf_mat3_from_symmetric (fit->plastic_strain + 6 * tet, fp);
    pf_mat3_eigen (fp, stretches, axes);
    return field == PF_FIELD_STRETCH ? stretches[2] : stretches[2] / stretches[0];
  case PF_FIELD_VOLUME_CHANGE:
    return 100 * pf_tet_mesh_get_tet_volume (fit->mesh, fit->positions, tet) /
             pf_tet_mesh_get_tet_volume (fit->mesh, rest, tet) -
           100;
  case PF_FIELD_ELASTIC_STRAIN:
    return 100 * measure_elastic_strain (fit, rest, tet);
  case PF_FIELD_DISPLACEMENT:
    return measure_displacement (fit, rest, tet);
  default:
    return pf_tet_mesh_get_smallest_dihedral (fit->mesh, fit->positions, tet);
  }
}

double *
pf_field_dup_by_tet (PfField field, const PfFitResult *fit)
{
  g_return_val_if_fail (pf_field_is_volumetric (field), NULL);

  g_autofree double *rest = pf_fit_result_dup_rest_positions (fit);
  double *values = g_new (double, fit->mesh->n_tets);

  for (int tet = 0; tet < fit->mesh->n_tets; tet++)
    values[tet] = measure_tet (field, fit, rest, tet);
  return values;
}

double *
pf_field_dup_at_anchors (const PfTetMesh *mesh, const double *by_tet, const PfAnchor *anchors,
                         int n)
{
  g_autofree double *sums = g_new0 (double, mesh->n_vertices);
  g_autofree int *counts = g_new0 (int, mesh->n_vertices);
  double *values = g_new (double, n);

  for (int corner = 0; corner < 4 * mesh->n_tets; corner++) {
    sums[mesh->tets[corner]] += by_tet[corner / 4];
    counts[mesh->tets[corner]]++;
  }

  /* Negative weights are left out, so that no value lies beyond those of the tets. */
  for (int i = 0; i < n; i++) {
    double sum = 0, total = 0;

    for (int k = 0; k < 4; k++) {
      int vertex = mesh->tets[4 * anchors[i].tet + k];
      double weight = MAX (anchors[i].weights[k], 0);

      sum += weight * sums[vertex] / counts[vertex];
      total += weight;
    }
    values[i] = sum / total;
  }
  return values;
}

void
pf_field_widen_range (const double *values, int n, double range[2])
{
  g_autoptr (GArray) sample = g_array_new (FALSE, FALSE, sizeof (double));

  for (int i = 0; i < n; i += 1 + n / RANGE_SAMPLES)
    if (isfinite (values[i]))
      g_array_append_vals (sample, &values[i], 1);
  if (sample->len == 0)
    return;

  range[0] = fmin (range[0], pf_quantile ((double *) sample->data, (int) sample->len, 0.01));
  range[1] = fmax (range[1], pf_quantile ((double *) sample->data, (int) sample->len, 0.99));
}
