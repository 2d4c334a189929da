/* The result of a fit as a record, with its tet mesh. */
#include "core/project/pf-encode.h"

#include "core/pf-limits.h"

static const PfMember result_members[] = {
  PF_DOUBLES_MEMBER ("pose-linear", PfFitResult, pose.linear, 9),
  PF_DOUBLES_MEMBER ("pose-offset", PfFitResult, pose.offset, 3),
  PF_DOUBLES_MEMBER ("error-estimate", PfFitResult, error_estimate, 1),
  PF_DOUBLES_MEMBER ("progress", PfFitResult, progress, 1),
  PF_DOUBLES_MEMBER ("poisson-ratio", PfFitResult, poisson_ratio, 1),
  PF_DOUBLES_MEMBER ("seconds", PfFitResult, seconds, 4),
  PF_INT_MEMBER ("stop-reason", PfFitResult, stop_reason, PF_STOP_PREVIEW),
  { 0 },
};

/* The file has four phases. Another needs a key of its own. */
G_STATIC_ASSERT (PF_N_PHASES == 4);

static const PfMember point_fit_members[] = {
  PF_INT_MEMBER ("id", PfPointFit, id, G_MAXINT),
  PF_INT_MEMBER ("kind", PfPointFit, kind, PF_N_POINT_KINDS - 1),
  PF_DOUBLES_MEMBER ("target", PfPointFit, target, 3),
  PF_DOUBLES_MEMBER ("reached", PfPointFit, reached, 3),
  PF_DOUBLES_MEMBER ("error", PfPointFit, error, 1),
  PF_DOUBLES_MEMBER ("suspicion", PfPointFit, suspicion, 1),
  PF_INT_MEMBER ("suspect", PfPointFit, suspect, TRUE),
  PF_DOUBLES_MEMBER ("discount", PfPointFit, discount, 1),
  { 0 },
};

static const PfMember step_members[] = {
  PF_DOUBLES_MEMBER ("seconds", PfFitStep, seconds, 1),
  PF_DOUBLES_MEMBER ("mean-error", PfFitStep, mean_error, 1),
  PF_DOUBLES_MEMBER ("max-error", PfFitStep, max_error, 1),
  { 0 },
};

GVariant *
pf_fit_result_encode (const PfFitResult *self)
{
  g_autoptr (GVariantDict) record = g_variant_dict_new (NULL);
  const PfTetMesh *mesh = self->mesh;

  pf_record_put_doubles (record, "mesh-positions", mesh->positions, 3 * mesh->n_vertices);
  pf_record_put_ints (record, "tets", mesh->tets, 4 * mesh->n_tets);
  pf_record_put_doubles (record, "positions", self->positions, 3 * mesh->n_vertices);
  pf_record_put_doubles (record, "plastic-strain", self->plastic_strain, 6 * mesh->n_tets);
  pf_record_put_doubles (record, "surface-positions", self->surface_positions,
                         3 * self->n_surface_vertices);
  if (self->uncertainty != NULL)
    pf_record_put_doubles (record, "uncertainty", self->uncertainty, self->n_surface_vertices);
  pf_record_put_members (record, result_members, self, 0, 1);
  g_variant_dict_insert_value (record, "points",
                               pf_record_new_table (point_fit_members, self->points));
  g_variant_dict_insert_value (record, "history",
                               pf_record_new_table (step_members, self->history));
  pf_record_put_texts (record, "repairs", (const char *const *) self->repairs);
  pf_record_put_texts (record, "warnings", (const char *const *) self->warnings);
  return g_variant_dict_end (record);
}

/* What the rest of the program takes for granted of a tet mesh. */
static gboolean
is_usable (const PfTetMesh *mesh)
{
  g_autofree gboolean *used = g_new0 (gboolean, mesh->n_vertices);
  int n_used = 0;

  for (int t = 0; t < mesh->n_tets; t++)
    if (!(pf_tet_mesh_get_tet_volume (mesh, mesh->positions, t) > 0))
      return FALSE;
  for (int corner = 0; corner < 4 * mesh->n_tets; corner++) {
    n_used += !used[mesh->tets[corner]];
    used[mesh->tets[corner]] = TRUE;
  }
  return n_used == mesh->n_vertices && mesh->n_boundary > 0;
}

static PfTetMesh *
decode_mesh (const PfRecord *record)
{
  int n_vertices, n_tets;
  const double *positions = pf_record_get_doubles (record, "mesh-positions", 3, &n_vertices);
  const int *tets = pf_record_get_ints (record, "tets", 4, 0, n_vertices - 1, &n_tets);

  /* Meshing may give somewhat more tets than the most that can be asked for. */
  if (!pf_record_require (record, "tets", n_tets > 0 && n_tets <= 2 * PF_MAX_TETS))
    return NULL;

  g_autoptr (PfTetMesh) mesh = pf_tet_mesh_new (positions, n_vertices, tets, n_tets);
  return pf_record_require (record, "tets", is_usable (mesh)) ? g_steal_pointer (&mesh) : NULL;
}

static void
decode_uncertainty (PfFitResult *self, const PfRecord *record)
{
  int n;
  const double *values = pf_record_get_doubles (record, "uncertainty", 1, &n);

  if (n > 0 && pf_record_require (record, "uncertainty", n == self->n_surface_vertices))
    self->uncertainty = g_memdup2 (values, n * sizeof (double));
}

PfFitResult *
pf_fit_result_decode (const PfRecord *record, const PfSurface *surface)
{
  g_autoptr (PfTetMesh) mesh = decode_mesh (record);

  if (mesh == NULL)
    return NULL;

  g_autoptr (PfFitResult) self = pf_fit_result_new (mesh, surface->n_vertices);
  pf_record_copy_doubles (record, "positions", 3, mesh->n_vertices, self->positions);
  pf_record_copy_doubles (record, "plastic-strain", 6, mesh->n_tets, self->plastic_strain);
  pf_record_copy_doubles (record, "surface-positions", 3, surface->n_vertices,
                          self->surface_positions);
  decode_uncertainty (self, record);
  pf_record_get_members (record, result_members, self, 0, 1);
  pf_record_get_table (record, "points", point_fit_members, self->points);
  pf_record_get_table (record, "history", step_members, self->history);
  g_strfreev (self->repairs);
  self->repairs = pf_record_dup_texts (record, "repairs");
  g_strfreev (self->warnings);
  self->warnings = pf_record_dup_texts (record, "warnings");
  return pf_record_is_sound (record) ? g_steal_pointer (&self) : NULL;
}
