/* The edits of a closed half-edge surface. Around an edge from a to b, its own triangle is
 * (a, b, c) and its mate's is (b, a, d). */
#include "core/mesh/fill/pf-shell.h"

#include "core/math/pf-vec3.h"

PfShell *
pf_shell_new (const double *positions, int n_vertices, const int *triangles, int n_triangles,
              double size)
{
  PfShell *self = g_new0 (PfShell, 1);

  self->n_vertices = self->vertex_capacity = n_vertices;
  self->vertices = g_new (PfShellVertex, n_vertices);
  self->n_edges = self->edge_capacity = 3 * n_triangles;
  self->starts = g_memdup2 (triangles, sizeof (int) * self->n_edges);
  self->mates = pf_pair_edges (triangles, n_triangles, n_vertices);
  for (int v = 0; v < n_vertices; v++) {
    pf_vec3_copy (positions + 3 * v, pf_shell_at (self, v));
    self->vertices[v].size = size;
  }
  for (int e = 0; e < self->n_edges; e++) {
    g_assert (self->mates[e] >= 0);
    self->vertices[triangles[e]].edge = e;
  }
  return self;
}

void
pf_shell_free (PfShell *self)
{
  if (self == NULL)
    return;
  g_free (self->vertices);
  g_free (self->starts);
  g_free (self->mates);
  g_free (self);
}

/* By vertex: its number among those of the largest piece, or -1. */
static int *
number_largest_piece (const PfShell *self)
{
  g_autofree int *pieces = pf_sets_new (self->n_vertices);
  g_autofree int *counts = g_new0 (int, self->n_vertices);
  int *numbers = g_new (int, self->n_vertices);
  int largest = 0, n = 0;

  for (int e = 0; e < self->n_edges; e += 3)
    for (int k = 1; k < 3 && self->starts[e] >= 0; k++)
      pf_sets_join (pieces, self->starts[e], self->starts[e + k]);
  for (int v = 0; v < self->n_vertices; v++)
    if (++counts[pf_sets_find (pieces, v)] > counts[largest])
      largest = pf_sets_find (pieces, v);
  for (int v = 0; v < self->n_vertices; v++)
    numbers[v] = pf_sets_find (pieces, v) == largest ? n++ : -1;
  return numbers;
}

void
pf_shell_compact (PfShell *self)
{
  g_autofree int *numbers = number_largest_piece (self);
  g_autofree int *edge_numbers = g_new (int, self->n_edges);
  int n_vertices = 0, n_edges = 0;

  for (int v = 0; v < self->n_vertices; v++)
    if (numbers[v] >= 0)
      self->vertices[n_vertices++] = self->vertices[v];
  for (int e = 0; e < self->n_edges; e++) {
    if (self->starts[e] < 0 || numbers[self->starts[e]] < 0)
      continue;
    self->starts[n_edges] = numbers[self->starts[e]];
    self->mates[n_edges] = self->mates[e];
    edge_numbers[e] = n_edges++;
  }
  for (int e = 0; e < n_edges; e++) {
    self->mates[e] = edge_numbers[self->mates[e]];
    self->vertices[self->starts[e]].edge = e;
  }
  self->n_vertices = n_vertices;
  self->n_edges = n_edges;
}

double *
pf_shell_dup_positions (const PfShell *self)
{
  double *positions = g_new (double, 3 * self->n_vertices);

  for (int v = 0; v < self->n_vertices; v++)
    pf_vec3_copy (pf_shell_at (self, v), positions + 3 * v);
  return positions;
}

void
pf_shell_get_face_normal (const PfShell *self, int edge, double normal[3])
{
  const int *v = self->starts + edge / 3 * 3;

  pf_triangle_normal (pf_shell_at (self, v[0]), pf_shell_at (self, v[1]), pf_shell_at (self, v[2]),
                      normal);
}

void
pf_shell_get_vertex_normal (const PfShell *self, int vertex, double normal[3])
{
  double face[3];

  pf_vec3_set (0, 0, 0, normal);
  PF_SHELL_FOR_EDGES (self, vertex, e) {
    pf_shell_get_face_normal (self, e, face);
    pf_vec3_add (normal, face, normal);
  }
  pf_vec3_normalize (normal);
}

int
pf_shell_find_edge (const PfShell *self, int from, int to)
{
  PF_SHELL_FOR_EDGES (self, from, e)
    if (pf_shell_get_end (self, e) == to)
      return e;
  return -1;
}

int
pf_shell_find_loop (const PfShell *self, int edge)
{
  int b = pf_shell_get_end (self, edge);
  int c = pf_shell_get_apex (self, edge), d = pf_shell_get_apex (self, self->mates[edge]);
  guint64 near_b = 0; /* a hash of b's neighbours, which spares most searches */

  PF_SHELL_FOR_EDGES (self, b, e)
    near_b |= (guint64) 1 << (pf_shell_get_end (self, e) & 63);
  PF_SHELL_FOR_EDGES (self, self->starts[edge], e) {
    int third = pf_shell_get_end (self, e);

    if (third != c && third != d && (near_b >> (third & 63) & 1) &&
        pf_shell_find_edge (self, b, third) >= 0)
      return third;
  }
  return -1;
}

static void
pair (PfShell *self, int first, int second)
{
  self->mates[first] = second;
  self->mates[second] = first;
}

/* Makes the triangle of @edge run a, b, c from that half-edge on. */
static void
set_triangle (PfShell *self, int edge, int a, int b, int c)
{
  const int corners[3] = { a, b, c };

  for (int k = 0; k < 3; k++, edge = pf_edge_next (edge)) {
    self->starts[edge] = corners[k];
    self->vertices[corners[k]].edge = edge;
  }
}

/* Returns its half-edge from a to b. */
static int
add_triangle (PfShell *self, int a, int b, int c)
{
  if (self->n_edges == self->edge_capacity) {
    self->edge_capacity *= 2;
    self->starts = g_renew (int, self->starts, self->edge_capacity);
    self->mates = g_renew (int, self->mates, self->edge_capacity);
  }
  set_triangle (self, self->n_edges, a, b, c);
  self->n_edges += 3;
  return self->n_edges - 3;
}

static int
copy_vertex (PfShell *self, int vertex)
{
  if (self->n_vertices == self->vertex_capacity) {
    self->vertex_capacity *= 2;
    self->vertices = g_renew (PfShellVertex, self->vertices, self->vertex_capacity);
  }
  self->vertices[self->n_vertices] = self->vertices[vertex];
  return self->n_vertices++;
}

/* Removes a triangle whose half-edge has shrunk to a point. */
static void
remove_triangle (PfShell *self, int edge)
{
  int next = pf_edge_next (edge), previous = pf_edge_previous (edge);
  int inward = self->mates[next], outward = self->mates[previous];

  pair (self, inward, outward);
  self->vertices[self->starts[inward]].edge = inward;
  self->vertices[self->starts[outward]].edge = outward;
  self->starts[edge] = self->starts[next] = self->starts[previous] = -1;
}

void
pf_shell_collapse (PfShell *self, int edge)
{
  int a = self->starts[edge], b = pf_shell_get_end (self, edge), mate = self->mates[edge];

  PF_SHELL_FOR_EDGES (self, b, e)
    self->starts[e] = a;
  self->vertices[b].edge = -1;
  remove_triangle (self, edge);
  remove_triangle (self, mate);
}

void
pf_shell_flip (PfShell *self, int edge)
{
  int mate = self->mates[edge];
  int a = self->starts[edge], b = self->starts[mate];
  int c = pf_shell_get_apex (self, edge), d = pf_shell_get_apex (self, mate);
  int cb = self->mates[pf_edge_next (edge)], ac = self->mates[pf_edge_previous (edge)];
  int da = self->mates[pf_edge_next (mate)], bd = self->mates[pf_edge_previous (mate)];

  set_triangle (self, edge, d, c, a);
  set_triangle (self, mate, c, d, b);
  pair (self, pf_edge_next (edge), ac);
  pair (self, pf_edge_previous (edge), da);
  pair (self, pf_edge_next (mate), bd);
  pair (self, pf_edge_previous (mate), cb);
}

/* Makes (a, b, c) into (a, middle, c) and a new triangle. Returns its half-edge to b. */
static int
split_triangle (PfShell *self, int edge, int middle)
{
  int next = pf_edge_next (edge);
  int added = add_triangle (self, middle, self->starts[next], pf_shell_get_apex (self, edge));

  pair (self, added + 1, self->mates[next]);
  pair (self, added + 2, next);
  self->starts[next] = middle;
  return added;
}

void
pf_shell_split (PfShell *self, int edge)
{
  int mate = self->mates[edge], middle = copy_vertex (self, self->starts[edge]);
  PfShellVertex *added = self->vertices + middle, *b = self->vertices + self->starts[mate];

  pf_vec3_add (added->position, b->position, added->position);
  pf_vec3_scale (added->position, 0.5, added->position);
  added->size = (added->size + b->size) / 2;

  int to_b = split_triangle (self, edge, middle), to_a = split_triangle (self, mate, middle);
  pair (self, edge, to_a);
  pair (self, mate, to_b);
}

void
pf_shell_cut (PfShell *self, int edge, int third)
{
  int old[3] = { self->starts[edge], pf_shell_get_end (self, edge), third };
  int loop[3], back[3], copies[3];

  for (int k = 0; k < 3; k++) {
    loop[k] = pf_shell_find_edge (self, old[k], old[(k + 1) % 3]);
    back[k] = self->mates[loop[k]];
    copies[k] = copy_vertex (self, old[k]);
  }
  /* The triangles to the left of the loop take the copies. */
  for (int k = 0; k < 3; k++)
    for (int e = loop[k]; e >= 0; e = pf_shell_turn (self, e, back[(k + 2) % 3]))
      self->starts[e] = copies[k];

  int right = add_triangle (self, old[0], old[1], old[2]);
  int left = add_triangle (self, copies[0], copies[2], copies[1]);
  for (int k = 0; k < 3; k++) {
    pair (self, right + k, back[k]);
    pair (self, left + 2 - k, loop[k]);
  }
}
