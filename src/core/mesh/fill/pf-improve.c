/* The schedule of flips and smoothing: a few rounds over the whole mesh, then more on what is
 * still bad. */
#include "core/mesh/fill/pf-improve.h"

#include <string.h>

#include "core/mesh/fill/pf-flips.h"
#include "core/mesh/fill/pf-smoothing.h"

#define BROAD_ROUNDS 3
#define NARROW_ROUNDS 12

/* Badness above which a tet is worked on. */
#define UNEVEN 1.6
#define POOR 3.0
#define BAD 4.5
#define AWFUL 8.0

typedef struct {
  PfCells *cells;
  const PfSkin *skin;
  double size;
  PfTether *tethers; /* by node */
  guint8 *marked;    /* by node */
  GCancellable *cancellable;
} Work;

static void
flip_worse_than (Work *work, double limit, gboolean may_collapse)
{
  PfCells *cells = work->cells;

  for (int c = 0; c < cells->n_cells; c++) {
    double badness = pf_cells_get_badness (cells, cells->cells + c);

    if (badness <= limit)
      continue;
    if (g_cancellable_is_cancelled (work->cancellable))
      return;
    double leeway = work->size * MIN (0.02 * badness, 0.4);
    if (!pf_cells_flip (cells, c, leeway) && may_collapse && badness > AWFUL)
      pf_cells_collapse (cells, c, leeway);
  }
}

/* Marks the corners of the tets that are worse than @limit. Returns whether there is any. */
static gboolean
mark_worse_than (Work *work, double limit)
{
  const PfCells *cells = work->cells;
  gboolean any = FALSE;

  memset (work->marked, 0, cells->n_nodes);
  for (const PfCell *cell = cells->cells; cell < cells->cells + cells->n_cells; cell++)
    if (pf_cells_get_badness (cells, cell) > limit)
      for (int k = 0; k < 4; k++)
        any = work->marked[cell->corners[k]] = TRUE;
  return any;
}

/* Smooths the marked nodes, and with @retie also ties every boundary node afresh and smooths it. */
static void
smooth (Work *work, gboolean retie)
{
  PfCells *cells = work->cells;

  for (int v = 0; v < cells->n_nodes && !g_cancellable_is_cancelled (work->cancellable); v++) {
    gboolean outer = cells->nodes[v].outer;

    if (cells->nodes[v].n_cells == 0 || !(work->marked[v] || (outer && retie)))
      continue;
    if (outer && retie)
      work->tethers[v] = pf_tether_new (cells, v, work->skin, work->size);
    pf_cells_smooth (cells, v, outer ? work->tethers + v : NULL);
  }
}

PfTetMesh *
pf_improve_tets (const PfTetMesh *mesh, const PfSkin *skin, double size, GCancellable *cancellable)
{
  g_autoptr (PfCells) cells = pf_cells_new (mesh, cancellable);
  g_autofree PfTether *tethers = g_new0 (PfTether, mesh->n_vertices);
  g_autofree guint8 *marked = g_new (guint8, mesh->n_vertices);
  Work work = { cells, skin, size, tethers, marked, cancellable };

  flip_worse_than (&work, BAD, FALSE);
  for (int i = 0; i < BROAD_ROUNDS && !g_cancellable_is_cancelled (cancellable); i++) {
    flip_worse_than (&work, POOR, i > 0);
    mark_worse_than (&work, UNEVEN);
    smooth (&work, TRUE);
  }
  for (int i = 0; i < NARROW_ROUNDS && !g_cancellable_is_cancelled (cancellable); i++) {
    flip_worse_than (&work, BAD, TRUE);
    if (!mark_worse_than (&work, i < 3 ? POOR : BAD))
      break;
    smooth (&work, FALSE);
  }
  return g_cancellable_is_cancelled (cancellable) ? NULL : pf_cells_to_mesh (cells);
}
