/* Welding, edge pairing and disjoint sets, all in linear time. */
#include "core/mesh/pf-topology.h"

#include <string.h>

#include "core/math/pf-vec3.h"

static gsize
hash_point (const double point[3])
{
  guint64 hash = 0;

  for (int a = 0; a < 3; a++) {
    double x = point[a] + 0.0; /* turns -0 into 0 */
    guint64 bits;

    memcpy (&bits, &x, sizeof bits);
    hash = (hash ^ bits ^ (bits >> 32)) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
    hash ^= hash >> 29;
  }
  return hash;
}

static gboolean
same_point (const double a[3], const double b[3])
{
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

int *
pf_weld_points (const double *points, int n)
{
  gsize mask = ((gsize) 2 << g_bit_storage (n)) - 1;
  g_autofree int *table = g_new0 (int, mask + 1); /* a point, plus one */
  int *welds = g_new (int, n);

  for (int i = 0; i < n; i++) {
    gsize slot = hash_point (points + 3 * i) & mask;

    while (table[slot] != 0 && !same_point (points + 3 * (table[slot] - 1), points + 3 * i))
      slot = (slot + 1) & mask;
    if (table[slot] == 0)
      table[slot] = i + 1;
    welds[i] = table[slot] - 1;
  }
  return welds;
}

int *
pf_weld_triangles (const double *positions, int n_vertices, const int *triangles, int n_triangles)
{
  g_autofree int *welds = pf_weld_points (positions, n_vertices);
  int *welded = g_new (int, 3 * n_triangles);

  for (int i = 0; i < 3 * n_triangles; i++)
    welded[i] = welds[triangles[i]];
  return welded;
}

static int
higher_end (const int *triangles, int edge)
{
  return MAX (triangles[edge], triangles[pf_edge_next (edge)]);
}

/* Records that @edge joins the same vertices as the earlier @first. */
static void
add_mate (int *mates, int first, int edge)
{
  if (mates[first] == PF_EDGE_OPEN) {
    mates[first] = edge;
    mates[edge] = first;
    return;
  }
  if (mates[first] >= 0)
    mates[mates[first]] = PF_EDGE_BRANCHED;
  mates[first] = mates[edge] = PF_EDGE_BRANCHED;
}

int *
pf_pair_edges (const int *triangles, int n_triangles, int n_vertices)
{
  int *mates = g_new (int, 3 * n_triangles);
  /* Half-edges are chained by their lower end. These hold a half-edge, plus one. */
  g_autofree int *heads = g_new0 (int, n_vertices);
  g_autofree int *links = g_new (int, 3 * n_triangles);
  g_autofree int *by_higher_end = g_new0 (int, n_vertices);

  for (int e = 0; e < 3 * n_triangles; e++) {
    int a = triangles[e], b = triangles[pf_edge_next (e)];

    mates[e] = a == b ? PF_EDGE_BRANCHED : PF_EDGE_OPEN;
    if (a == b)
      continue;
    links[e] = heads[MIN (a, b)];
    heads[MIN (a, b)] = e + 1;
  }
  for (int v = 0; v < n_vertices; v++) {
    for (int e = heads[v] - 1; e >= 0; e = links[e] - 1) {
      int *first = by_higher_end + higher_end (triangles, e);

      if (*first == 0)
        *first = e + 1;
      else
        add_mate (mates, *first - 1, e);
    }
    for (int e = heads[v] - 1; e >= 0; e = links[e] - 1)
      by_higher_end[higher_end (triangles, e)] = 0;
  }
  return mates;
}

int
pf_orient_patches (const int *triangles, const int *mates, int n_triangles, int *patches,
                   gint8 *turns)
{
  g_autofree int *stack = g_new (int, n_triangles);
  int n_patches = 0, height = 0;

  memset (turns, 0, n_triangles);
  for (int seed = 0; seed < n_triangles; seed++) {
    if (turns[seed] != 0)
      continue;
    turns[seed] = 1;
    stack[height++] = seed;
    while (height > 0) {
      int t = stack[--height];

      patches[t] = n_patches;
      for (int e = 3 * t; e < 3 * t + 3; e++) {
        if (mates[e] < 0 || turns[mates[e] / 3] != 0)
          continue;
        /* Triangles that are wound alike run along their shared edge in opposite ways. */
        turns[mates[e] / 3] = triangles[e] == triangles[mates[e]] ? -turns[t] : turns[t];
        stack[height++] = mates[e] / 3;
      }
    }
    n_patches++;
  }
  return n_patches;
}

int *
pf_sets_new (int n)
{
  int *sets = g_new (int, n);

  for (int i = 0; i < n; i++)
    sets[i] = i;
  return sets;
}

int
pf_sets_find (int *sets, int member)
{
  while (sets[member] != member) {
    sets[member] = sets[sets[member]];
    member = sets[member];
  }
  return member;
}

gboolean
pf_sets_join (int *sets, int a, int b)
{
  a = pf_sets_find (sets, a);
  b = pf_sets_find (sets, b);
  sets[MAX (a, b)] = MIN (a, b);
  return a != b;
}

int *
pf_sets_new_connected (int n_vertices, const int *simplices, int n, int n_corners)
{
  int *sets = pf_sets_new (n_vertices);

  for (int i = 0; i < n; i++)
    for (int k = 1; k < n_corners; k++)
      pf_sets_join (sets, simplices[i * n_corners], simplices[i * n_corners + k]);
  return sets;
}

int
pf_drop_unused_points (double *points, int n_points, int *indices, int n_indices)
{
  g_autofree int *numbers = g_new0 (int, n_points);
  int n_used = 0;

  for (int i = 0; i < n_indices; i++)
    numbers[indices[i]] = 1;
  for (int p = 0; p < n_points; p++)
    if (numbers[p] != 0) {
      pf_vec3_copy (points + 3 * p, points + 3 * n_used);
      numbers[p] = n_used++;
    }
  for (int i = 0; i < n_indices; i++)
    indices[i] = numbers[indices[i]];
  return n_used;
}
