/* Connectivity and topology of voxel sets. The outermost layers of the grid are always air, so the
 * neighbours of a solid voxel need no bounds check. */
#include "core/mesh/solid/pf-voxel-shape.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-topology.h"
#include "core/mesh/solid/pf-jitter.h"

#define CANCEL_PERIOD 0xffff
#define BRIDGE_RADIUS 2.2 /* voxels */

static inline gboolean
should_stop (int counter, GCancellable *cancellable)
{
  return (counter & CANCEL_PERIOD) == 0 && g_cancellable_is_cancelled (cancellable);
}

int *
pf_voxels_label (const PfVoxels *self, int *n_pieces, GCancellable *cancellable)
{
  int *labels = g_new0 (int, self->n_voxels);
  g_autofree int *queue = g_new (int, self->n_voxels);
  int end = 0;

  *n_pieces = 0;
  for (int seed = 0; seed < self->n_voxels && !should_stop (seed, cancellable); seed++) {
    if (!self->solid[seed] || labels[seed] != 0)
      continue;
    labels[seed] = ++*n_pieces;
    queue[end++] = seed;
    for (int i = end - 1; i < end && !should_stop (i, cancellable); i++)
      for (int direction = 0; direction < 6; direction++) {
        int next = queue[i] + pf_voxels_get_step (self, direction);

        if (self->solid[next] && labels[next] == 0) {
          labels[next] = *n_pieces;
          queue[end++] = next;
        }
      }
  }
  return labels;
}

static inline int
count_neighbors (const PfVoxels *self, const guint8 *solid, int voxel)
{
  int count = 0;

#pragma GCC unroll 6
  for (int direction = 0; direction < 6; direction++)
    count += solid[voxel + pf_voxels_get_step (self, direction)];
  return count;
}

/* Makes each voxel solid that has at least so many solid neighbours. */
static void
fill_where_surrounded (PfVoxels *self, int n_neighbors)
{
  g_autofree guint8 *before = g_memdup2 (self->solid, self->n_voxels);

  for (int i = self->stride[2]; i < self->n_voxels - self->stride[2]; i++)
    self->solid[i] |= count_neighbors (self, before, i) >= n_neighbors;
}

void
pf_voxels_grow (PfVoxels *self)
{
  fill_where_surrounded (self, 1);
}

/* Whether the corners of a block in @pattern are connected along the block's edges. */
static gboolean
is_connected (int pattern)
{
  int reached = pattern & -pattern;

  for (int i = 0; i < 7; i++)
    reached |= pattern & ((reached & 0x55) << 1 | (reached & 0xaa) >> 1 | (reached & 0x33) << 2 |
                          (reached & 0xcc) >> 2 | (reached & 0x0f) << 4 | (reached & 0xf0) >> 4);
  return reached == pattern;
}

/* For each pattern of a block, the fewest corners to add so that the solid and the air are each
 * connected within it. That also rules out a face like a chessboard. */
static void
list_cures (guint8 cures[256])
{
  for (int pattern = 0; pattern < 256; pattern++)
    cures[pattern] = ~pattern;
  for (int sound = 0; sound < 256; sound++) {
    if (!is_connected (sound) || !is_connected (255 & ~sound))
      continue;
    for (int pattern = 0; pattern < 256; pattern++)
      if ((pattern & ~sound) == 0 &&
          __builtin_popcount (sound & ~pattern) < __builtin_popcount (cures[pattern]))
        cures[pattern] = sound & ~pattern;
  }
}

void
pf_voxels_make_manifold (PfVoxels *self, GCancellable *cancellable)
{
  g_autoptr (GArray) pending = g_array_new (FALSE, FALSE, sizeof (int));
  int diagonal = pf_voxels_get_corner (self, 0, 7);
  guint8 cures[256];

  list_cures (cures);
  for (int block = 0; block < self->n_voxels - diagonal; block++) {
    if (should_stop (block, cancellable))
      return;
    if (cures[pf_voxels_get_pattern (self, block)] != 0)
      g_array_append_val (pending, block);
  }
  for (guint i = 0; i < pending->len; i++) {
    int block = g_array_index (pending, int, i), cure = cures[pf_voxels_get_pattern (self, block)];

    for (int k = 0; k < 8; k++) {
      if (!(cure >> k & 1))
        continue;
      int voxel = pf_voxels_get_corner (self, block, k);
      self->solid[voxel] = 1;
      for (int j = 0; j < 8; j++)
        g_array_append_vals (pending, &(int){ pf_voxels_get_corner (self, voxel - diagonal, j) },
                             1);
    }
  }
}

/* Joins two voxels by a rod. A short one is thin, as it only mends a break in a thread. */
static void
add_bridge (PfVoxels *self, int from, int to)
{
  double start[3], span[3], point[3];

  pf_voxels_get_position (self, from, start);
  pf_voxels_get_position (self, to, span);
  pf_vec3_sub (span, start, span);
  double length = pf_vec3_length (span) / self->spacing;
  double radius = CLAMP (length - 1, 1, BRIDGE_RADIUS);
  int n_steps = (int) (2 * length) + 1;

  for (int i = 1; i < n_steps; i++) {
    pf_vec3_add_scaled (start, (double) i / n_steps, span, point);
    int middle = pf_voxels_find_nearest (self, point);
    for (int k = 0; k < 125; k++) {
      int x = k % 5 - 2, y = k / 5 % 5 - 2, z = k / 25 - 2;

      if (x * x + y * y + z * z <= radius * radius)
        self->solid[middle + x + y * self->stride[1] + z * self->stride[2]] = 1;
    }
  }
}

static gboolean
is_outermost (const PfVoxels *self, int voxel)
{
  for (int a = 0; a < 3; a++) {
    int i = voxel / self->stride[a] % self->size[a];

    if (i == 0 || i == self->size[a] - 1)
      return TRUE;
  }
  return FALSE;
}

/* All pieces spread at the same pace, and two that meet are bridged unless they are joined already.
 * So the bridges form a shortest spanning tree. Returns whether any was needed. */
static gboolean
bridge_pieces (PfVoxels *self, GCancellable *cancellable)
{
  int n_pieces, end = 0;
  g_autofree int *labels = pf_voxels_label (self, &n_pieces, cancellable);

  if (n_pieces < 2)
    return FALSE;

  g_autofree int *sets = pf_sets_new (n_pieces + 1);
  g_autofree int *sources = g_new0 (int, self->n_voxels); /* the nearest solid voxel */
  g_autofree int *queue = g_new (int, self->n_voxels);
  for (int i = 0; i < self->n_voxels && !should_stop (i, cancellable); i++)
    if (self->solid[i])
      queue[end++] = sources[i] = i;
  for (int i = 0; i < end && n_pieces > 1 && !should_stop (i, cancellable); i++)
    for (int direction = 0; direction < 6; direction++) {
      int source = sources[queue[i]], next = queue[i] + pf_voxels_get_step (self, direction);

      if (sources[next] == 0 && !is_outermost (self, next)) {
        sources[next] = source;
        queue[end++] = next;
      } else if (sources[next] != 0 && labels[source] != labels[sources[next]] &&
                 pf_sets_join (sets, labels[source], labels[sources[next]])) {
        add_bridge (self, source, sources[next]);
        n_pieces--;
      }
    }
  return TRUE;
}

void
pf_voxels_unite (PfVoxels *self, GCancellable *cancellable)
{
  fill_where_surrounded (self, 4);
  pf_voxels_make_manifold (self, cancellable);
  if (bridge_pieces (self, cancellable))
    pf_voxels_make_manifold (self, cancellable);
}

/* A block's point is the mean of the middles of its edges that lead from solid to air. */
static int
add_point (const PfVoxels *self, int block, GArray *points)
{
  int pattern = pf_voxels_get_pattern (self, block), count = 0;
  double sum[3] = { 0 }, point[3];

  for (int k = 0; k < 8; k++)
    for (int axis = 0; axis < 3; axis++) {
      int other = k | 1 << axis;

      if ((pattern >> k & 1) == (pattern >> other & 1))
        continue;
      for (int a = 0; a < 3; a++)
        sum[a] += (k >> a & 1) + (other >> a & 1);
      count += 2;
    }
  pf_voxels_get_position (self, block, point);
  pf_vec3_add_scaled (point, self->spacing / count, sum, point);
  /* Ties between equal lengths would be decided by rounding, and so by the template's pose. */
  pf_jitter (point, block, 0.005 * self->spacing);
  g_array_append_vals (points, point, 1);
  return points->len;
}

/* Adds the face between a voxel and the next along an axis. @numbers holds each block's point,
 * plus one. */
static void
add_face (const PfVoxels *self, int voxel, int axis, int *numbers, GArray *points,
          GArray *triangles)
{
  int u = self->stride[(axis + 1) % 3], v = self->stride[(axis + 2) % 3];
  int blocks[4] = { voxel - u - v, voxel - v, voxel, voxel - u }, quad[4];

  for (int k = 0; k < 4; k++) {
    if (numbers[blocks[k]] == 0)
      numbers[blocks[k]] = add_point (self, blocks[k], points);
    quad[self->solid[voxel] ? k : 3 - k] = numbers[blocks[k]] - 1;
  }
  g_array_append_vals (triangles, (int[]){ quad[0], quad[1], quad[2], quad[0], quad[2], quad[3] },
                       2);
}

void
pf_voxels_trace (const PfVoxels *self, GArray *points, GArray *triangles, GCancellable *cancellable)
{
  g_autofree int *numbers = g_new0 (int, self->n_voxels);

  for (int i = 0; i < self->n_voxels - self->stride[2] && !should_stop (i, cancellable); i++)
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
      if (self->solid[i] != self->solid[i + self->stride[axis]])
        add_face (self, i, axis, numbers, points, triangles);
}
