/* Coarsens the surface of the voxels, and draws it onto the skin. */
#include "core/mesh/fill/pf-proxy.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/fill/pf-shell-passes.h"
#include "core/mesh/pf-intersect.h"
#include "core/mesh/solid/pf-voxel-shape.h"

#define SHORTEST 0.72 /* of an edge, relative to its size */
#define GAP 0.2       /* of the narrowest fissure, relative to the size */
#define UNTANGLE_ROUNDS 20

/* The cosine between the normals of two triangles that lie on each other. */
#define FOLDED (-0.97)

static void
project (PfShell *shell, const PfProxyPlan *plan)
{
  for (int v = 0; v < shell->n_vertices && !g_cancellable_is_cancelled (plan->cancellable); v++) {
    double *position = pf_shell_at (shell, v), normal[3];
    PfSkinPoint place;

    pf_shell_get_vertex_normal (shell, v, normal);
    if (!pf_skin_find (plan->skin, position, normal, plan->reach * plan->size, &place))
      continue;
    double allowance =
      pf_skin_get_allowance (plan->skin, &place, plan->thickness * plan->size, GAP * plan->size);
    pf_vec3_add_scaled (place.point, allowance, normal, position);
  }
}

static void
remesh (PfShell *shell, const PfProxyPlan *plan, int n_rounds)
{
  for (int i = 0; i < n_rounds && !g_cancellable_is_cancelled (plan->cancellable); i++) {
    if (i < 2)
      pf_shell_grade (shell, plan->size);
    pf_shell_split_long (shell);
    pf_shell_collapse_short (shell, SHORTEST, plan->cancellable);
    pf_shell_flip_skinny (shell, plan->cancellable);
    pf_shell_relax (shell, plan->cancellable);
    pf_shell_flip_skinny (shell, plan->cancellable);
    project (shell, plan);
  }
}

PfShell *
pf_proxy_new (const PfVoxels *voxels, const PfProxyPlan *plan)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (double[3]));
  g_autoptr (GArray) triangles = g_array_new (FALSE, FALSE, sizeof (int[3]));

  pf_voxels_trace (voxels, points, triangles, plan->cancellable);
  if (g_cancellable_is_cancelled (plan->cancellable))
    return NULL;

  PfShell *shell = pf_shell_new ((const double *) points->data, points->len,
                                 (const int *) triangles->data, triangles->len, plan->size);
  for (int i = 0; i < 2; i++) {
    pf_shell_collapse_short (shell, 0.4 + 0.08 * i, plan->cancellable);
    pf_shell_flip_skinny (shell, plan->cancellable);
  }
  project (shell, plan);
  remesh (shell, plan, 4);
  return shell;
}

void
pf_proxy_resize (PfShell *shell, const PfProxyPlan *plan)
{
  remesh (shell, plan, 3);
}

/* Marks the vertices of triangles that cross or fold. Returns whether there is any. */
static gboolean
mark_tangles (const PfShell *shell, guint8 *tangled)
{
  g_autofree double *positions = pf_shell_dup_positions (shell);
  g_autofree double *normals = g_new (double, shell->n_edges);
  g_autofree guint8 *crossing = g_new (guint8, shell->n_edges / 3);
  gboolean any = FALSE;

  pf_mark_self_intersections (positions, shell->starts, shell->n_edges / 3, crossing);
  for (int e = 0; e < shell->n_edges; e += 3) {
    pf_shell_get_face_normal (shell, e, normals + e);
    pf_vec3_normalize (normals + e);
  }
  for (int e = 0; e < shell->n_edges; e++)
    if (crossing[e / 3] ||
        pf_vec3_dot (normals + e / 3 * 3, normals + shell->mates[e] / 3 * 3) < FOLDED)
      any = tangled[shell->starts[e]] = tangled[pf_shell_get_end (shell, e)] = TRUE;
  return any;
}

/* Moves a vertex toward its neighbours, which flattens folds and makes fissures shallower. */
static void
loosen (PfShell *shell, int vertex, double share)
{
  double sum[3] = { 0 }, *position = pf_shell_at (shell, vertex);
  int count = 0;

  PF_SHELL_FOR_EDGES (shell, vertex, e) {
    pf_vec3_add (sum, pf_shell_at (shell, pf_shell_get_end (shell, e)), sum);
    count++;
  }
  pf_vec3_scale (position, 1 - share, position);
  pf_vec3_add_scaled (position, share / count, sum, position);
}

gboolean
pf_proxy_untangle (PfShell *shell, const PfProxyPlan *plan)
{
  for (int i = 0; i < UNTANGLE_ROUNDS && !g_cancellable_is_cancelled (plan->cancellable); i++) {
    g_autofree guint8 *tangled = g_new0 (guint8, shell->n_vertices);

    if (!mark_tangles (shell, tangled))
      return TRUE;
    for (int v = 0; v < shell->n_vertices; v++) {
      if (!tangled[v])
        continue;
      loosen (shell, v, 0.5);
      if (i >= 3)
        PF_SHELL_FOR_EDGES (shell, v, e)
          loosen (shell, pf_shell_get_end (shell, e), 0.2);
    }
    pf_shell_collapse_short (shell, 0.4, plan->cancellable);
    pf_shell_flip_skinny (shell, plan->cancellable);
  }
  return FALSE;
}
