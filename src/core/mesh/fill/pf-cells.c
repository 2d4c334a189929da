/* Keeps the cells and each node's list of them in step. */
#include "core/mesh/fill/pf-cells.h"

#include <stdlib.h>

#define CURVE_BITS 10
#define NODE_BITS 32

PfCells *
pf_cells_new (const PfTetMesh *mesh, GCancellable *cancellable)
{
  PfCells *self = g_new0 (PfCells, 1);

  self->n_nodes = mesh->n_vertices;
  self->nodes = g_new0 (PfNode, mesh->n_vertices);
  self->vacant = g_array_new (FALSE, FALSE, sizeof (int));
  for (int v = 0; v < mesh->n_vertices; v++)
    pf_vec3_copy (mesh->positions + 3 * v, pf_cells_at (self, v));
  for (const int *v = mesh->tets; v < mesh->tets + 4 * mesh->n_tets; v += 4) {
    if (g_cancellable_is_cancelled (cancellable))
      return self;
    pf_cells_add (self, (PfCell){ { v[0], v[1], v[2], v[3] } });
  }
  for (const int *v = mesh->boundary; v < mesh->boundary + 3 * mesh->n_boundary; v += 3) {
    pf_cells_add (self, (PfCell){ { v[0], v[1], v[2], PF_GHOST } });
    for (int k = 0; k < 3; k++)
      self->nodes[v[k]].outer = TRUE;
  }
  return self;
}

void
pf_cells_free (PfCells *self)
{
  if (self == NULL)
    return;
  for (int v = 0; v < self->n_nodes; v++)
    g_free (self->nodes[v].cells);
  g_free (self->nodes);
  g_free (self->cells);
  g_array_unref (self->vacant);
  g_free (self);
}

static int
take_slot (PfCells *self)
{
  if (self->vacant->len > 0) {
    int slot = g_array_index (self->vacant, int, self->vacant->len - 1);

    g_array_set_size (self->vacant, self->vacant->len - 1);
    return slot;
  }
  if (self->n_cells == self->capacity) {
    self->capacity = 2 * self->capacity + 1024;
    self->cells = g_renew (PfCell, self->cells, self->capacity);
  }
  return self->n_cells++;
}

void
pf_cells_add (PfCells *self, PfCell cell)
{
  int slot = take_slot (self), ghost = pf_cell_find (&cell, PF_GHOST);

  /* Exchanging the places k and k ^ s for every k keeps the orientation. */
  for (int k = 0; k < 4; k++) {
    int corner = cell.corners[ghost < 0 ? k : k ^ ghost ^ 3];

    self->cells[slot].corners[k] = corner;
    if (corner == PF_GHOST)
      continue;
    PfNode *node = self->nodes + corner;
    if (node->n_cells == node->capacity) {
      node->capacity += 32;
      node->cells = g_renew (int, node->cells, node->capacity);
    }
    node->cells[node->n_cells++] = slot;
  }
}

void
pf_cells_remove (PfCells *self, int cell)
{
  int *corners = self->cells[cell].corners;

  for (int k = 0; k < 4 && corners[k] != PF_GHOST; k++) {
    PfNode *node = self->nodes + corners[k];
    int i = 0;

    while (node->cells[i] != cell)
      i++;
    node->cells[i] = node->cells[--node->n_cells];
  }
  corners[0] = PF_GHOST;
  g_array_append_val (self->vacant, cell);
}

int
pf_cells_find (const PfCells *self, int a, int b, int c, int except)
{
  const PfNode *node = self->nodes + a;

  for (int i = 0; i < node->n_cells; i++) {
    const PfCell *cell = self->cells + node->cells[i];

    if (pf_cell_find (cell, b) >= 0 && pf_cell_find (cell, c) >= 0 && node->cells[i] != except)
      return node->cells[i];
  }
  return -1;
}

static int
compare_keys (const void *first, const void *second)
{
  guint64 a = *(const guint64 *) first, b = *(const guint64 *) second;

  return (a > b) - (a < b);
}

/* The nodes along the Morton curve, each in the low bits of its key. */
static guint64 *
sort_nodes (const PfCells *self)
{
  guint64 *keys = g_new (guint64, self->n_nodes);
  double reach = 0;

  for (int v = 0; v < self->n_nodes; v++)
    reach = MAX (reach, 1.01 * pf_vec3_length (pf_cells_at (self, v)));
  for (int v = 0; v < self->n_nodes; v++) {
    keys[v] = v;
    for (int a = 0; a < 3; a++) {
      guint64 step = (pf_cells_at (self, v)[a] / reach + 1) * (1 << (CURVE_BITS - 1));

      for (int bit = 0; bit < CURVE_BITS; bit++)
        keys[v] |= (step >> bit & 1) << (NODE_BITS + 3 * bit + a);
    }
  }
  qsort (keys, self->n_nodes, sizeof *keys, compare_keys);
  return keys;
}

PfTetMesh *
pf_cells_to_mesh (const PfCells *self)
{
  g_autofree guint64 *keys = sort_nodes (self);
  g_autofree int *numbers = g_new (int, self->n_nodes), *tets = g_new (int, 4 * self->n_cells);
  g_autofree guint8 *listed = g_new0 (guint8, self->n_cells);
  g_autofree double *positions = g_new (double, 3 * self->n_nodes);
  int n_vertices = 0, n_corners = 0;

  for (int i = 0; i < self->n_nodes; i++) {
    const PfNode *node = self->nodes + (guint32) keys[i];

    if (node->n_cells == 0)
      continue;
    pf_vec3_copy (node->position, positions + 3 * n_vertices);
    numbers[node - self->nodes] = n_vertices++;
    for (const int *cell = node->cells; cell < node->cells + node->n_cells; cell++) {
      for (int k = 0; k < 4 && !listed[*cell] && pf_cell_is_real (self->cells + *cell); k++)
        tets[n_corners++] = self->cells[*cell].corners[k];
      listed[*cell] = TRUE;
    }
  }
  for (int i = 0; i < n_corners; i++)
    tets[i] = numbers[tets[i]];
  return pf_tet_mesh_new (positions, n_vertices, tets, n_corners / 4);
}
