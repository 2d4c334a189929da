/* Checks the tets that came with a template. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/mesh/pf-mesher.h"
#include "core/mesh/pf-topology.h"
#include "core/pf-error.h"

#define FLAT_DIHEDRAL 1e-3 /* degrees */

static gboolean
check_tets (const PfTetMesh *mesh, GError **error)
{
  g_autofree int *pieces = pf_sets_new (mesh->n_tets);
  int n_pieces = mesh->n_tets;

  for (int t = 0; t < mesh->n_tets; t++) {
    if (pf_tet_mesh_get_smallest_dihedral (mesh, mesh->positions, t) < FLAT_DIHEDRAL)
      return pf_fail (error, PF_ERROR_INPUT,
                      _ ("Tetrahedron %d of the template is flat. Mend it, or use the template’s "
                         "surface alone."),
                      t + 1);
    for (int k = 0; k < 4; k++)
      if (mesh->neighbors[4 * t + k] >= 0)
        n_pieces -= pf_sets_join (pieces, t, mesh->neighbors[4 * t + k]);
  }
  if (n_pieces > 1)
    return pf_fail (error, PF_ERROR_INPUT,
                    ngettext ("The template’s tetrahedra form %d piece.",
                              "The template’s tetrahedra form %d pieces that share no face. Make "
                              "each an organ, or use the template’s surface alone.",
                              n_pieces),
                    n_pieces);
  return TRUE;
}

PfTetMesh *
pf_tet_mesh_new_given (const PfSurface *surface, GError **error)
{
  g_return_val_if_fail (surface->n_tets > 0, NULL);

  g_autofree double *positions =
    g_memdup2 (surface->positions, sizeof (double[3]) * surface->n_vertices);
  g_autofree int *tets = g_memdup2 (surface->tets, sizeof (int[4]) * surface->n_tets);
  int n_used = pf_drop_unused_points (positions, surface->n_vertices, tets, 4 * surface->n_tets);
  g_autoptr (PfTetMesh) mesh = pf_tet_mesh_new (positions, n_used, tets, surface->n_tets);

  return check_tets (mesh, error) ? g_steal_pointer (&mesh) : NULL;
}
