/* Finds where triangles cut the grid's lines, and floods the grid with air from outside. */
#include "core/mesh/solid/pf-voxels.h"

#include "core/math/pf-vec3.h"

/* The flags of a voxel while the air spreads. */
#define WALL(axis) (1 << (axis)) /* a triangle lies between it and the next voxel on that axis */
#define AIR 8
#define ENCLOSED 16

#define CANCEL_PERIOD 0xffff

typedef struct {
  int nearer, farther; /* the voxels on either side */
  PfRole role;
} Crossing;

static void
lay_out (PfVoxels *self, const PfSoup *soup, double spacing, int max_voxels)
{
  /* These keep the grid's points off the planes and lines of a regular shape. */
  static const double phases[3] = { 0.41421356, 0.23606798, 0.31662479 };
  double low[3] = { INFINITY, INFINITY, INFINITY }, high[3] = { -INFINITY, -INFINITY, -INFINITY };
  double size[3];

  for (int i = 0; i < 3 * soup->n_triangles; i++)
    for (int a = 0; a < 3 && soup->roles[i / 3] != PF_ROLE_IGNORED; a++) {
      low[a] = MIN (low[a], soup->positions[3 * soup->triangles[i] + a]);
      high[a] = MAX (high[a], soup->positions[3 * soup->triangles[i] + a]);
    }
  do {
    self->spacing = spacing;
    for (int a = 0; a < 3; a++)
      size[a] = floor ((high[a] - low[a]) / spacing) + 2 * PF_VOXELS_MARGIN + 3;
    spacing *= 1.05;
  } while (size[0] * size[1] * size[2] > max_voxels);

  self->n_voxels = 1;
  for (int a = 0; a < 3; a++) {
    self->origin[a] = low[a] - (PF_VOXELS_MARGIN + phases[a]) * self->spacing;
    self->size[a] = size[a];
    self->stride[a] = self->n_voxels;
    self->n_voxels *= self->size[a];
  }
}

/* Adds the crossings of a triangle, in grid units, with the lines along one axis. The two triangles
 * at an edge compute the same area for it but for the sign, so that no line slips between them. */
static void
cut_lines (PfVoxels *self, const double corners[9], int axis, PfRole role, GArray *crossings)
{
  int u = (axis + 1) % 3, v = (axis + 2) % 3;
  const double *a = corners, *b = corners + 3, *c = corners + 6;
  int first_i = (int) MIN (a[u], MIN (b[u], c[u])) + 1, last_i = MAX (a[u], MAX (b[u], c[u]));
  int first_j = (int) MIN (a[v], MIN (b[v], c[v])) + 1, last_j = MAX (a[v], MAX (b[v], c[v]));

  for (int i = first_i; i <= last_i; i++)
    for (int j = first_j; j <= last_j; j++) {
      double wa = (b[u] - i) * (c[v] - j) - (b[v] - j) * (c[u] - i);
      double wb = (c[u] - i) * (a[v] - j) - (c[v] - j) * (a[u] - i);
      double wc = (a[u] - i) * (b[v] - j) - (a[v] - j) * (b[u] - i);

      if ((MIN (wa, MIN (wb, wc)) < 0) == (MAX (wa, MAX (wb, wc)) > 0))
        continue;
      double depth = (wa * a[axis] + wb * b[axis] + wc * c[axis]) / (wa + wb + wc);
      int step = self->stride[axis];
      int before = i * self->stride[u] + j * self->stride[v] + (int) depth * step;
      int shift = depth - (int) depth > 0.5 ? step : 0;
      Crossing crossing = { before + shift, before + step - shift, role };

      self->solid[before] |= WALL (axis);
      g_array_append_val (crossings, crossing);
    }
}

static GArray *
build_walls (PfVoxels *self, const PfSoup *soup, GCancellable *cancellable)
{
  GArray *crossings = g_array_new (FALSE, FALSE, sizeof (Crossing));
  double corners[9], inverse = 1 / self->spacing;

  for (int t = 0; t < soup->n_triangles && !g_cancellable_is_cancelled (cancellable); t++) {
    if (soup->roles[t] == PF_ROLE_IGNORED)
      continue;
    for (int k = 0; k < 3; k++) {
      pf_vec3_sub (pf_soup_get_corner (soup, t, k), self->origin, corners + 3 * k);
      pf_vec3_scale (corners + 3 * k, inverse, corners + 3 * k);
    }
    for (int axis = 0; axis < 3; axis++)
      cut_lines (self, corners, axis, soup->roles[t], crossings);
  }
  return crossings;
}

/* Counts for each voxel of a line in how many of its two directions there is a wall. */
static void
count_walls (const PfVoxels *self, int start, int axis, guint8 *counts)
{
  int first = self->size[axis], last = -1;

  for (int i = 0; i < self->size[axis]; i++)
    if (self->solid[start + i * self->stride[axis]] & WALL (axis)) {
      first = MIN (first, i);
      last = i;
    }
  for (int i = 0; i < self->size[axis]; i++)
    counts[start + i * self->stride[axis]] += (i > first) + (i <= last);
}

/* Keeps the air out of voxels with walls in five of the six directions, whatever the cracks. */
static void
mark_enclosed (PfVoxels *self)
{
  g_autofree guint8 *counts = g_new0 (guint8, self->n_voxels);

  for (int axis = 0; axis < 3; axis++) {
    int u = (axis + 1) % 3, v = (axis + 2) % 3;

    for (int i = 0; i < self->size[u]; i++)
      for (int j = 0; j < self->size[v]; j++)
        count_walls (self, i * self->stride[u] + j * self->stride[v], axis, counts);
  }
  for (int i = 0; i < self->n_voxels; i++)
    self->solid[i] |= counts[i] >= 5 ? ENCLOSED : 0;
}

/* A step that wraps around the grid's side only leads from air to air. */
static void
flood (PfVoxels *self, GCancellable *cancellable)
{
  g_autofree int *queue = g_new (int, self->n_voxels);
  guint8 *flags = self->solid;
  int end = 0, n = self->n_voxels;

  queue[end++] = 0;
  flags[0] |= AIR;
  for (int i = 0; i < end; i++) {
    if ((i & CANCEL_PERIOD) == 0 && g_cancellable_is_cancelled (cancellable))
      break;
    int voxel = queue[i];
#pragma GCC unroll 6
    for (int direction = 0; direction < 6; direction++) {
      int next = voxel + pf_voxels_get_step (self, direction);

      if (next < 0 || next >= n || (flags[next] & (AIR | ENCLOSED)) ||
          (flags[direction & 1 ? next : voxel] & WALL (direction / 2)))
        continue;
      flags[next] |= AIR;
      queue[end++] = next;
    }
  }
  for (int i = 0; i < n; i++)
    flags[i] = !(flags[i] & AIR);
}

/* Gives a voxel to each sheet that slipped between two of air, and seals what is buried. */
static void
keep_sheets (PfVoxels *self, const GArray *crossings)
{
  g_autoptr (GArray) added = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; i < crossings->len; i++) {
    const Crossing *crossing = &g_array_index (crossings, Crossing, i);

    if (crossing->role == PF_ROLE_BURIED ||
        (crossing->role != PF_ROLE_BARRIER && !self->solid[crossing->farther]))
      g_array_append_val (added, crossing->nearer);
  }
  for (guint i = 0; i < added->len; i++)
    self->solid[g_array_index (added, int, i)] = 1;
}

/* Gives voxels to threads and spikes, which can pass between the grid's lines. */
static void
keep_threads (PfVoxels *self, const PfSoup *soup, GCancellable *cancellable)
{
  for (int t = 0; t < soup->n_given && !g_cancellable_is_cancelled (cancellable); t++)
    for (int k = 0; k < 3 && soup->roles[t] != PF_ROLE_IGNORED; k++) {
      const double *start = pf_soup_get_corner (soup, t, k);
      double edge[3], point[3];

      pf_vec3_sub (pf_soup_get_corner (soup, t, (k + 1) % 3), start, edge);
      int n_steps = 1 + (int) (pf_vec3_length (edge) / self->spacing);
      for (int i = 0; i < n_steps; i++) {
        pf_vec3_add_scaled (start, (double) i / n_steps, edge, point);
        if (pf_voxels_get_pattern (self, pf_voxels_find_block (self, point)) == 0)
          self->solid[pf_voxels_find_nearest (self, point)] = 1;
      }
    }
}

PfVoxels *
pf_voxels_new (const PfSoup *soup, double spacing, int max_voxels, GCancellable *cancellable)
{
  PfVoxels *self = g_new0 (PfVoxels, 1);

  lay_out (self, soup, spacing, max_voxels);
  self->solid = g_new0 (guint8, self->n_voxels);

  g_autoptr (GArray) crossings = build_walls (self, soup, cancellable);
  if (soup->leaky)
    mark_enclosed (self);
  flood (self, cancellable);
  keep_sheets (self, crossings);
  keep_threads (self, soup, cancellable);
  return self;
}

void
pf_voxels_free (PfVoxels *self)
{
  if (self == NULL)
    return;
  g_free (self->solid);
  g_free (self);
}

double
pf_voxels_get_volume (const PfVoxels *self)
{
  int count = 0;

  for (int i = 0; i < self->n_voxels; i++)
    count += self->solid[i];
  return count * pow (self->spacing, 3);
}

void
pf_voxels_get_position (const PfVoxels *self, int voxel, double position[3])
{
  for (int a = 0; a < 3; a++)
    position[a] = self->origin[a] + self->spacing * (voxel / self->stride[a] % self->size[a]);
}

static inline int
find (const PfVoxels *self, const double point[3], double shift)
{
  double inverse = 1 / self->spacing;
  int voxel = 0;

  for (int a = 0; a < 3; a++) {
    double x = (point[a] - self->origin[a]) * inverse + shift;

    voxel += (int) CLAMP (x, 1, self->size[a] - 2) * self->stride[a];
  }
  return voxel;
}

int
pf_voxels_find_nearest (const PfVoxels *self, const double point[3])
{
  return find (self, point, 0.5);
}

int
pf_voxels_find_block (const PfVoxels *self, const double point[3])
{
  return find (self, point, 0);
}
