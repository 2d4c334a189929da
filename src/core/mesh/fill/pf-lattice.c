/* Chooses the lattice that gives the wanted number of tets. */
#include "core/mesh/fill/pf-lattice.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/solid/pf-jitter.h"

/* Measured on finished meshes. */
#define TETS_PER_INNER_VERTEX 6.1
#define TETS_PER_OUTER_VERTEX 2.55

/* Relative to the size. */
#define CLEARANCE 0.42
#define LEAST_SPACING 0.85
#define MOST_SPACING 1.3

static void
add_points (PfLattice *self, const PfBvh *shell, const PfVoxels *voxels, double clearance,
            GCancellable *cancellable)
{
  double half = self->spacing / 2, point[3];
  int counts[3];
  PfHit hit;

  g_array_set_size (self->points, 0);
  for (int a = 0; a < 3; a++)
    counts[a] = voxels->size[a] * voxels->spacing / half;
  for (int k = 0; k < counts[2]; k++)
    for (int j = k % 2; j < counts[1] && !g_cancellable_is_cancelled (cancellable); j += 2)
      for (int i = k % 2; i < counts[0]; i += 2) {
        pf_vec3_add_scaled (voxels->origin, half, (double[]){ i + 0.123, j + 0.234, k + 0.345 },
                            point);
        if (voxels->solid[pf_voxels_find_nearest (voxels, point)] &&
            !pf_bvh_closest (shell, point, clearance, NULL, NULL, &hit))
          g_array_append_vals (self->points, point, 1);
      }
}

PfLattice *
pf_lattice_new (const PfShell *shell, const PfVoxels *voxels, double size, int n_tets,
                GCancellable *cancellable)
{
  PfLattice *self = g_new0 (PfLattice, 1);
  g_autofree double *positions = pf_shell_dup_positions (shell);
  g_autoptr (PfBvh) bvh = pf_bvh_new (positions, shell->starts, shell->n_edges / 3);
  double outer = TETS_PER_OUTER_VERTEX * shell->n_vertices, spacing = size;

  self->points = g_array_new (FALSE, FALSE, sizeof (double[3]));
  for (int i = 0; i < 4 && spacing != self->spacing; i++) {
    self->spacing = spacing;
    add_points (self, bvh, voxels, CLEARANCE * size, cancellable);
    self->expected = outer + TETS_PER_INNER_VERTEX * self->points->len;
    if (fabs (self->expected / n_tets - 1) < 0.015)
      break;
    spacing *= cbrt ((self->expected - outer + 1) / MAX (n_tets - outer, 1));
    spacing = CLAMP (spacing, LEAST_SPACING * size, MOST_SPACING * size);
  }
  /* Points exactly on one sphere would send TetGen into slow, exact arithmetic. */
  for (guint i = 0; i < self->points->len; i++)
    pf_jitter ((double *) self->points->data + 3 * i, i, 0.001 * size);
  return self;
}

void
pf_lattice_free (PfLattice *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->points);
  g_free (self);
}
