/* A tet mesh that can be edited. Each boundary triangle carries a ghost tet, whose fourth corner is
 * PF_GHOST, so that the boundary needs few cases of its own. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/pf-simplex.h"
#include "core/mesh/pf-tet-mesh.h"

#define PF_GHOST (-1)

typedef struct {
  int corners[4]; /* the first is PF_GHOST once the cell is gone */
} PfCell;

typedef struct {
  double position[3];
  int *cells; /* those that have this node as a corner */
  int n_cells, capacity;
  gboolean outer; /* on the boundary */
} PfNode;

typedef struct {
  int n_nodes;
  PfNode *nodes;
  int n_cells, capacity;
  PfCell *cells;
  GArray *vacant; /* int: cells that are gone */
} PfCells;

/* Once cancelled, the result can only be freed. */
PfCells *pf_cells_new (const PfTetMesh *mesh, GCancellable *cancellable);
void pf_cells_free (PfCells *self);

/* The corners may come in any positive order. A ghost is moved to the last place. */
void pf_cells_add (PfCells *self, PfCell cell);
void pf_cells_remove (PfCells *self, int cell);

/* A cell other than @except with these corners, of which the later two may be PF_GHOST or the
 * same; or -1. */
int pf_cells_find (const PfCells *self, int a, int b, int c, int except);

/* The real tets, numbered along a space-filling curve so that neighbours are near in memory. */
PfTetMesh *pf_cells_to_mesh (const PfCells *self);

static inline double *
pf_cells_at (const PfCells *self, int node)
{
  return self->nodes[node].position;
}

static inline gboolean
pf_cell_is_real (const PfCell *cell)
{
  return cell->corners[0] != PF_GHOST && cell->corners[3] != PF_GHOST;
}

/* The place of a node among the corners, or -1. */
static inline int
pf_cell_find (const PfCell *cell, int node)
{
  const int *v = cell->corners;

  return (v[0] == node) + 2 * (v[1] == node) + 3 * (v[2] == node) + 4 * (v[3] == node) - 1;
}

/* (sum of squared edges)^3 / volume^2, scaled to 1 for a regular tet. It is infinite for a flat or
 * inverted one, and below 4 no dihedral angle is under about 20 degrees. */
static inline double
pf_tet_badness (const double a[3], const double b[3], const double c[3], const double d[3])
{
  double volume = pf_tet_volume (a, b, c, d);
  double sum = pf_vec3_distance_squared (a, b) + pf_vec3_distance_squared (a, c) +
               pf_vec3_distance_squared (a, d) + pf_vec3_distance_squared (b, c) +
               pf_vec3_distance_squared (b, d) + pf_vec3_distance_squared (c, d);

  return volume > 0 ? sum * sum * sum / (15552 * volume * volume) : INFINITY;
}

/* That of a cell, or 0 where it has a ghost. */
static inline double
pf_cells_get_badness (const PfCells *self, const PfCell *cell)
{
  const int *v = cell->corners;

  if ((v[0] | v[1] | v[2] | v[3]) < 0)
    return 0;
  return pf_tet_badness (pf_cells_at (self, v[0]), pf_cells_at (self, v[1]),
                         pf_cells_at (self, v[2]), pf_cells_at (self, v[3]));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfCells, pf_cells_free)
