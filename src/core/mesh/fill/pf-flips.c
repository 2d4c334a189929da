/* Edge removal, face removal and edge collapse. See Shewchuk, "Two discrete optimization algorithms
 * for the topological improvement of tetrahedral meshes" (2002). */
#include "core/mesh/fill/pf-flips.h"

#define MAX_RING 9
#define GAIN 0.99 /* a change must bring the worst badness down to this share */

/* The cells around the edge from a to b. Cell i is (a, b, nodes[i], nodes[i + 1]), and at the
 * boundary the last node is the ghost. */
typedef struct {
  int a, b, n;
  int nodes[MAX_RING], cells[MAX_RING];
  double worst;
} Ring;

/* For each stretch of a ring from i to j: the best triangulation's worst badness, and the third
 * node of its triangle on that chord. */
typedef struct {
  double worst[MAX_RING][MAX_RING];
  int apex[MAX_RING][MAX_RING];
} Plan;

/* Returns FALSE where the ring is too long. */
static gboolean
find_ring (const PfCells *self, int a, int b, Ring *ring)
{
  const PfNode *node = self->nodes + a;
  int from[MAX_RING], to[MAX_RING], cells[MAX_RING], n = 0, current = 0;

  for (int i = 0; i < node->n_cells; i++) {
    const PfCell *cell = self->cells + node->cells[i];
    int place_b = pf_cell_find (cell, b);

    if (place_b < 0)
      continue;
    if (n == MAX_RING)
      return FALSE;
    const int *face = pf_tet_faces[pf_cell_find (cell, a)];
    int k = (face[1] == place_b) + 2 * (face[2] == place_b);
    from[n] = cell->corners[face[(k + 1) % 3]];
    to[n] = cell->corners[face[(k + 2) % 3]];
    if (from[n] == PF_GHOST)
      current = n;
    cells[n++] = node->cells[i];
  }

  *ring = (Ring){ .a = a, .b = b, .n = n };
  for (int i = 0; i < n; i++) {
    ring->nodes[i] = to[current];
    for (current = 0; current < n - 1 && from[current] != ring->nodes[i];)
      current++;
    ring->cells[i] = cells[current];
    ring->worst = MAX (ring->worst, pf_cells_get_badness (self, self->cells + cells[current]));
  }
  return n >= 3;
}

/* The tet between a triangle of the ring and the edge's end a (0) or b (1). */
static PfCell
get_half (const Ring *ring, int i, int k, int j, int end)
{
  const int *v = ring->nodes;

  return end == 0 ? (PfCell){ { ring->a, v[i], v[k], v[j] } }
                  : (PfCell){ { v[i], v[k], v[j], ring->b } };
}

/* Plans the triangles between the first n nodes of a ring. Returns their worst badness, or @limit
 * where none is below it. */
static double
plan_triangles (const PfCells *self, const Ring *ring, int n, double limit, Plan *plan)
{
  for (int i = n - 2; i >= 0; i--) {
    plan->worst[i][i + 1] = 0;
    for (int j = i + 2; j < n; j++) {
      plan->worst[i][j] = limit;
      for (int k = i + 1; k < j; k++) {
        double worst = MAX (plan->worst[i][k], plan->worst[k][j]);

        for (int end = 0; end < 2 && worst < plan->worst[i][j]; end++) {
          PfCell half = get_half (ring, i, k, j, end);

          worst = fmax (worst, pf_cells_get_badness (self, &half));
        }
        if (worst < plan->worst[i][j]) {
          plan->worst[i][j] = worst;
          plan->apex[i][j] = k;
        }
      }
    }
  }
  return plan->worst[0][n - 1];
}

static void
add_triangles (PfCells *self, const Ring *ring, const Plan *plan, int i, int j)
{
  if (j < i + 2)
    return;
  int k = plan->apex[i][j];
  pf_cells_add (self, get_half (ring, i, k, j, 0));
  pf_cells_add (self, get_half (ring, i, k, j, 1));
  add_triangles (self, ring, plan, i, k);
  add_triangles (self, ring, plan, k, j);
}

/* Whether the boundary edge of a ring may give way to the other diagonal of its two triangles. */
static gboolean
can_flip_boundary (const PfCells *self, const Ring *ring, double leeway)
{
  int first = ring->nodes[0], last = ring->nodes[ring->n - 2];
  const double *a = pf_cells_at (self, ring->a), *b = pf_cells_at (self, ring->b);
  const double *c = pf_cells_at (self, first), *d = pf_cells_at (self, last);
  double edge[3], diagonal[3], across[3], left[3], right[3];

  pf_vec3_sub (b, a, edge);
  pf_vec3_sub (d, c, diagonal);
  pf_vec3_cross (edge, diagonal, across);
  pf_triangle_normal (a, c, d, left);
  pf_triangle_normal (b, d, c, right);
  return 6 * fabs (pf_tet_volume (a, b, c, d)) < leeway * pf_vec3_length (across) &&
         pf_vec3_dot (left, right) > 0 &&
         pf_cells_find (self, first, last, ring->n == 3 ? PF_GHOST : last, -1) < 0;
}

static gboolean
remove_edge (PfCells *self, int a, int b, double leeway)
{
  Ring ring;
  Plan plan;

  if (!find_ring (self, a, b, &ring))
    return FALSE;

  gboolean outer = ring.nodes[ring.n - 1] == PF_GHOST;
  double limit = GAIN * ring.worst;
  if ((outer && !can_flip_boundary (self, &ring, leeway)) ||
      plan_triangles (self, &ring, ring.n - outer, limit, &plan) >= limit)
    return FALSE;
  if (outer)
    plan.apex[0][ring.n - 1] = ring.n - 2;
  for (int i = 0; i < ring.n; i++)
    pf_cells_remove (self, ring.cells[i]);
  add_triangles (self, &ring, &plan, 0, ring.n - 1);
  return TRUE;
}

/* Makes three tets of a cell and its neighbour across the face opposite one corner. */
static gboolean
remove_face (PfCells *self, int cell, int corner)
{
  const int *v = self->cells[cell].corners, *places = pf_tet_faces[corner];
  const int face[3] = { v[places[0]], v[places[1]], v[places[2]] };
  int other = pf_cells_find (self, face[0], face[1], face[2], cell);
  const int *w = self->cells[other].corners;
  int far = w[0] ^ w[1] ^ w[2] ^ w[3] ^ face[0] ^ face[1] ^ face[2];
  PfCell added[3];

  if (far == PF_GHOST)
    return FALSE;
  double limit = GAIN * fmax (pf_cells_get_badness (self, self->cells + cell),
                              pf_cells_get_badness (self, self->cells + other));
  for (int k = 0; k < 3; k++) {
    added[k] = (PfCell){ { v[corner], far, face[k], face[(k + 1) % 3] } };
    if (pf_cells_get_badness (self, added + k) >= limit)
      return FALSE;
  }
  if (pf_cells_find (self, v[corner], far, far, -1) >= 0)
    return FALSE;
  pf_cells_remove (self, cell);
  pf_cells_remove (self, other);
  for (int k = 0; k < 3; k++)
    pf_cells_add (self, added[k]);
  return TRUE;
}

gboolean
pf_cells_flip (PfCells *self, int cell, double leeway)
{
  const PfCell old = self->cells[cell];

  for (int i = 0; i < 4; i++)
    for (int j = 0; j < i; j++)
      if (remove_edge (self, old.corners[i], old.corners[j], leeway))
        return TRUE;
  for (int i = 0; i < 4; i++)
    if (remove_face (self, cell, i))
      return TRUE;
  return FALSE;
}

/* Whether merging a ring's a into its b keeps the mesh a manifold, as far as this cell at a tells:
 * the two may have no neighbour in common but those of the ring, and on the boundary only its two
 * ends. */
static gboolean
keeps_topology (const PfCells *self, const Ring *ring, const PfCell *cell)
{
  gboolean ghost = cell->corners[3] == PF_GHOST;

  for (int k = 0; k < 4 - ghost; k++) {
    int node = cell->corners[k];
    gboolean allowed = node == ring->a;

    for (int i = 0; i < ring->n; i++)
      allowed |= node == ring->nodes[i] && (!ghost || i == 0 || i == ring->n - 2);
    if (!allowed && pf_cells_find (self, ring->b, node, ghost ? PF_GHOST : node, -1) >= 0)
      return FALSE;
  }
  return TRUE;
}

/* Whether a boundary triangle stays within @leeway of the node that it loses, and faces as it did.
 */
static gboolean
keeps_boundary (const PfCells *self, const PfCell *before, const PfCell *after, const Ring *ring,
                double leeway)
{
  double normals[2][3], shift[3];

  for (int i = 0; i < 2; i++) {
    const int *v = (i == 0 ? before : after)->corners;

    pf_triangle_normal (pf_cells_at (self, v[0]), pf_cells_at (self, v[1]),
                        pf_cells_at (self, v[2]), normals[i]);
    pf_vec3_normalize (normals[i]);
  }
  pf_vec3_sub (pf_cells_at (self, ring->a), pf_cells_at (self, ring->b), shift);
  return pf_vec3_dot (normals[0], normals[1]) > 0.3 &&
         fabs (pf_vec3_dot (shift, normals[1])) < leeway;
}

/* Merges a into b. */
static gboolean
collapse_edge (PfCells *self, int a, int b, double leeway)
{
  const PfNode *node = self->nodes + a;
  double limit = 0;
  Ring ring;

  if (!find_ring (self, a, b, &ring) || (node->outer && ring.nodes[ring.n - 1] != PF_GHOST))
    return FALSE;
  for (int i = 0; i < node->n_cells; i++)
    limit = fmax (limit, GAIN * pf_cells_get_badness (self, self->cells + node->cells[i]));

  g_autoptr (GArray) added = g_array_new (FALSE, FALSE, sizeof (PfCell));
  for (int i = 0; i < node->n_cells; i++) {
    const PfCell *before = self->cells + node->cells[i];
    PfCell after = *before;

    if (pf_cell_find (before, b) >= 0)
      continue;
    after.corners[pf_cell_find (before, a)] = b;
    if (pf_cells_get_badness (self, &after) >= limit || !keeps_topology (self, &ring, before) ||
        (!pf_cell_is_real (before) && !keeps_boundary (self, before, &after, &ring, leeway)))
      return FALSE;
    g_array_append_val (added, after);
  }
  if (self->nodes[b].n_cells + added->len < ring.n + 5U)
    return FALSE; /* b would be left with a single tet, or none */
  while (node->n_cells > 0)
    pf_cells_remove (self, node->cells[0]);
  for (guint i = 0; i < added->len; i++)
    pf_cells_add (self, g_array_index (added, PfCell, i));
  return TRUE;
}

gboolean
pf_cells_collapse (PfCells *self, int cell, double leeway)
{
  const PfCell old = self->cells[cell];

  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      if (i != j && collapse_edge (self, old.corners[i], old.corners[j], leeway))
        return TRUE;
  return FALSE;
}
