/* Split, collapse, flip and relax, after Botsch and Kobbelt, "A remeshing approach to
 * multiresolution modeling" (2004). New positions stay near the planes of the triangles around. */
#include "core/mesh/fill/pf-shell-passes.h"

#include "core/math/pf-mat3.h"

#define LONGEST 1.4 /* of an edge, relative to its size */

/* How much more a vertex minds leaving its triangles' planes than missing its goal. */
#define PLANE_WEIGHT 6.0

/* The planes of some triangles, weighted by area: the cost of a point x is x' A x - 2 b' x. */
typedef struct {
  double a[9], b[3], weight;
} Planes;

static void
add_planes_around (Planes *planes, const PfShell *shell, int vertex)
{
  const double *position = pf_shell_at (shell, vertex);
  double n[3];

  PF_SHELL_FOR_EDGES (shell, vertex, e) {
    pf_shell_get_face_normal (shell, e, n);
    double area = pf_vec3_length (n) + G_MINFLOAT, inverse = 1 / area;
    for (int i = 0; i < 3; i++)
      pf_vec3_add_scaled (planes->a + 3 * i, n[i] * inverse, n, planes->a + 3 * i);
    pf_vec3_add_scaled (planes->b, pf_vec3_dot (n, position) * inverse, n, planes->b);
    planes->weight += area;
  }
}

/* Moves @point toward the planes. */
static void
settle (Planes *planes, double point[3])
{
  double pull = planes->weight / PLANE_WEIGHT;

  for (int i = 0; i < 9; i += 4)
    planes->a[i] += pull;
  pf_vec3_add_scaled (planes->b, pull, point, planes->b);
  pf_mat3_invert (planes->a, planes->a);
  pf_mat3_apply (planes->a, planes->b, point);
}

/* The square of the distance from @point to a vertex, relative to the mean of two sizes. */
static inline double
get_stretch (const PfShellVertex *vertex, const double point[3], double size)
{
  double mean = (vertex->size + size) / 2;

  return pf_vec3_distance_squared (vertex->position, point) / (mean * mean);
}

static inline double
get_edge_stretch (const PfShell *self, int edge)
{
  const PfShellVertex *a = self->vertices + self->starts[edge];

  return get_stretch (self->vertices + pf_shell_get_end (self, edge), a->position, a->size);
}

/* Whether the start of a collapsing half-edge can go to @point with no triangle turning over and
 * no edge growing too long. */
static gboolean
can_move (const PfShell *self, int edge, const double point[3])
{
  int vertex = self->starts[edge], other = pf_shell_get_end (self, edge);
  double before[3], after[3];

  PF_SHELL_FOR_EDGES (self, vertex, e) {
    int b = pf_shell_get_end (self, e), c = pf_shell_get_apex (self, e);

    if (b == other || c == other)
      continue;
    if (get_stretch (self->vertices + b, point, self->vertices[vertex].size) > LONGEST * LONGEST)
      return FALSE;
    pf_shell_get_face_normal (self, e, before);
    pf_triangle_normal (point, pf_shell_at (self, b), pf_shell_at (self, c), after);
    if (pf_vec3_dot (before, after) <= 0)
      return FALSE;
  }
  return TRUE;
}

/* A loop of three edges runs around a tunnel, which is closed, or around a neck, which is widened
 * so that it cannot wither away. */
static void
treat_loop (PfShell *self, int edge, int third)
{
  const int loop[3] = { self->starts[edge], pf_shell_get_end (self, edge), third };
  double middle[3] = { 0 }, outward = 0, normals[3][3], spoke[3], girth = 0;

  for (int k = 0; k < 3; k++)
    pf_vec3_add_scaled (middle, 1 / 3.0, pf_shell_at (self, loop[k]), middle);
  for (int k = 0; k < 3; k++) {
    pf_shell_get_vertex_normal (self, loop[k], normals[k]);
    pf_vec3_sub (pf_shell_at (self, loop[k]), middle, spoke);
    girth += pf_vec3_normalize (spoke) / self->vertices[loop[k]].size;
    outward += pf_vec3_dot (spoke, normals[k]);
  }
  if (outward < -1.5) {
    double axis[3];

    pf_triangle_normal (pf_shell_at (self, loop[0]), pf_shell_at (self, loop[1]),
                        pf_shell_at (self, third), axis);
    pf_vec3_normalize (axis);
    pf_shell_cut (self, edge, third);
    for (int k = 0; k < 3; k++) {
      double *right = pf_shell_at (self, loop[k]), shift = 0.1 * self->vertices[loop[k]].size;

      pf_vec3_add_scaled (right, -shift, axis, pf_shell_at (self, self->n_vertices - 3 + k));
      pf_vec3_add_scaled (right, shift, axis, right);
    }
  } else if (outward > 1.5 && girth < 0.7) {
    for (int k = 0; k < 3; k++)
      pf_vec3_add_scaled (pf_shell_at (self, loop[k]), 0.03 * self->vertices[loop[k]].size,
                          normals[k], pf_shell_at (self, loop[k]));
  }
}

static void
try_collapse (PfShell *self, int edge)
{
  int mate = self->mates[edge], a = self->starts[edge], b = self->starts[mate];
  int third = pf_shell_find_loop (self, edge);
  Planes planes = { 0 };
  double point[3];

  if (third >= 0) {
    treat_loop (self, edge, third);
    return;
  }
  /* A tetrahedron is the smallest closed surface. */
  if (pf_shell_get_apex (self, self->mates[pf_edge_next (edge)]) == pf_shell_get_apex (self, mate))
    return;
  pf_vec3_add (pf_shell_at (self, a), pf_shell_at (self, b), point);
  pf_vec3_scale (point, 0.5, point);
  add_planes_around (&planes, self, a);
  add_planes_around (&planes, self, b);
  settle (&planes, point);
  if (get_edge_stretch (self, edge) > 0.01 &&
      !(can_move (self, edge, point) && can_move (self, mate, point)))
    return;
  pf_vec3_copy (point, pf_shell_at (self, a));
  self->vertices[a].size = (self->vertices[a].size + self->vertices[b].size) / 2;
  pf_shell_collapse (self, edge);
}

void
pf_shell_collapse_short (PfShell *self, double share, GCancellable *cancellable)
{
  for (int v = 0; v < self->n_vertices && !g_cancellable_is_cancelled (cancellable); v++) {
    double least = share * share;
    int shortest = -1;

    PF_SHELL_FOR_EDGES (self, v, e) {
      double stretch = get_edge_stretch (self, e);

      if (stretch < least) {
        least = stretch;
        shortest = e;
      }
    }
    if (shortest >= 0)
      try_collapse (self, shortest);
  }
  pf_shell_compact (self);
}

void
pf_shell_split_long (PfShell *self)
{
  for (int e = self->n_edges - 1; e >= 0; e--)
    if (e < self->mates[e] && get_edge_stretch (self, e) > LONGEST * LONGEST)
      pf_shell_split (self, e);
}

/* 1 for an equilateral triangle and 0 for a flat one. Also gives the unit normal. */
static double
get_roundness (const double a[3], const double b[3], const double c[3], double normal[3])
{
  pf_triangle_normal (a, b, c, normal);
  return 2 * sqrt (3) * pf_vec3_normalize (normal) /
         (pf_vec3_distance_squared (a, b) + pf_vec3_distance_squared (b, c) +
          pf_vec3_distance_squared (c, a));
}

static gboolean
should_flip (const PfShell *self, int edge)
{
  int mate = self->mates[edge];
  int left = pf_shell_get_apex (self, edge), right = pf_shell_get_apex (self, mate);
  const double *a = pf_shell_at (self, self->starts[edge]), *c = pf_shell_at (self, left);
  const double *b = pf_shell_at (self, self->starts[mate]), *d = pf_shell_at (self, right);
  double n[4][3];

  if (pf_vec3_distance_squared (c, d) > 1.3 * pf_vec3_distance_squared (a, b))
    return FALSE;
  double before = fmin (get_roundness (a, b, c, n[0]), get_roundness (b, a, d, n[1]));
  double after = fmin (get_roundness (d, c, a, n[2]), get_roundness (c, d, b, n[3]));
  double old_bend = pf_vec3_dot (n[0], n[1]), new_bend = pf_vec3_dot (n[2], n[3]);

  /* A flip across a ridge cuts a notch into it, so it must gain more. */
  return after > before * (1.01 + 1.5 * (1 - old_bend)) && new_bend > MIN (old_bend, 0.3) &&
         pf_shell_find_edge (self, left, right) < 0;
}

void
pf_shell_flip_skinny (PfShell *self, GCancellable *cancellable)
{
  for (int e = 0; e < self->n_edges; e++)
    if (e < self->mates[e] && should_flip (self, e) && !g_cancellable_is_cancelled (cancellable))
      pf_shell_flip (self, e);
}

void
pf_shell_relax (PfShell *self, GCancellable *cancellable)
{
  for (int v = 0; v < self->n_vertices && !g_cancellable_is_cancelled (cancellable); v++) {
    double goal[3] = { 0 }, total = 0, normal[3], shift[3], *position = pf_shell_at (self, v);
    Planes planes = { 0 };

    PF_SHELL_FOR_EDGES (self, v, e) {
      const PfShellVertex *other = self->vertices + pf_shell_get_end (self, e);
      double weight = sqrt (get_edge_stretch (self, e)) / other->size + G_MINFLOAT;

      pf_vec3_add_scaled (goal, weight, other->position, goal);
      total += weight;
    }
    pf_vec3_scale (goal, 1 / total, goal);
    add_planes_around (&planes, self, v);
    settle (&planes, goal);
    pf_shell_get_vertex_normal (self, v, normal);
    pf_vec3_sub (goal, position, shift);
    pf_vec3_add_scaled (goal, -pf_vec3_dot (shift, normal), normal, position);
  }
}

void
pf_shell_grade (PfShell *self, double size)
{
  g_autofree double *normals = g_new (double, 3 * self->n_vertices);

  for (int v = 0; v < self->n_vertices; v++)
    pf_shell_get_vertex_normal (self, v, normals + 3 * v);
  for (int v = 0; v < self->n_vertices; v++) {
    double turning = 0, length = G_MINFLOAT;

    PF_SHELL_FOR_EDGES (self, v, e) {
      int other = pf_shell_get_end (self, e);

      turning += pf_vec3_distance_squared (normals + 3 * v, normals + 3 * other);
      length += pf_vec3_distance_squared (pf_shell_at (self, v), pf_shell_at (self, other));
    }
    /* A chord misses an arc by its length squared times the curvature. */
    double bend = size * sqrt (turning / length);
    self->vertices[v].size = size * MAX (0.6, 1 / sqrt (1 + 1.5 * bend));
  }
  for (int v = 0; v < self->n_vertices; v++)
    PF_SHELL_FOR_EDGES (self, v, e)
      self->vertices[v].size =
        MIN (self->vertices[v].size, 1.2 * self->vertices[pf_shell_get_end (self, e)].size);
}
