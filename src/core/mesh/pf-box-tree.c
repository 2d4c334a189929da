/* The four-way box tree. Boxes are single precision, relative to the middle of the data, and
 * padded by more than their rounding error, so that no query misses a simplex. */
#include "core/mesh/pf-box-tree.h"

#include <math.h>

/* Below this depth ranges are halved by count, which bounds the depth for any input. */
#define SPATIAL_DEPTH 20
#define STACK_SIZE (3 * (SPATIAL_DEPTH + 16) + 4)
#define PADDING 1e-6 /* of the largest coordinate */
#define SLACK 1.00001F

typedef float Floats __attribute__ ((vector_size (16)));
typedef int Ints __attribute__ ((vector_size (16)));

typedef struct {
  Floats low[3], high[3];
  Ints children; /* a later node, the complement of a simplex, or 0 for none */
} Node;

struct PfBoxTree {
  Node *nodes;
  int n_nodes, n_simplices, n_corners;
  double origin[3];
};

typedef struct {
  float center[3];
  int simplex;
} Item;

typedef struct {
  int child;
  float distance;
} Pending;

static inline Floats
pick (Ints mask, Floats yes, Floats no)
{
  return (Floats) ((mask & (Ints) yes) | (~mask & (Ints) no));
}

static inline Floats
larger (Floats a, Floats b)
{
  return pick (a > b, a, b);
}

static inline Floats
smaller (Floats a, Floats b)
{
  return pick (a < b, a, b);
}

static inline Floats
splat (float x)
{
  return (Floats){ x, x, x, x };
}

/* Parts the items at the middle of their longest side. Returns the size of the first part. */
static int
split (Item *items, int n, int depth)
{
  if (n <= 2 || depth > SPATIAL_DEPTH)
    return (n + 1) / 2;

  Floats low = splat (INFINITY), high = -low;
  for (int i = 0; i < n; i++) {
    Floats center = { items[i].center[0], items[i].center[1], items[i].center[2], 0 };

    low = smaller (center, low);
    high = larger (center, high);
  }
  Floats size = high - low;
  int axis = size[1] > size[0];
  if (size[2] > size[axis])
    axis = 2;

  float middle = (low[axis] + high[axis]) / 2;
  int first = 0;
  for (int i = 0; i < n; i++) {
    Item item = items[i];

    items[i] = items[first];
    items[first] = item;
    first += item.center[axis] < middle;
  }
  return first == 0 || first == n ? n / 2 : first;
}

static int
build (PfBoxTree *self, Item *items, int n, int depth)
{
  int node = self->n_nodes++;
  int cuts[5] = { 0, MIN (1, n), MIN (2, n), MIN (3, n), n };

  if (n > 4) {
    cuts[2] = split (items, n, depth);
    cuts[1] = split (items, cuts[2], depth);
    cuts[3] = cuts[2] + split (items + cuts[2], n - cuts[2], depth);
  }
  for (int k = 0; k < 4; k++) {
    int count = cuts[k + 1] - cuts[k];
    int child = 0;

    if (count == 1)
      child = ~items[cuts[k]].simplex;
    else if (count > 1)
      child = build (self, items + cuts[k], count, depth + 1);
    self->nodes[node].children[k] = child;
  }
  return node;
}

/* Centres the tree's frame on the simplices. Returns their largest coordinate in that frame. */
static double
place_origin (PfBoxTree *self, const double *positions, const int *simplices)
{
  double low[3] = { INFINITY, INFINITY, INFINITY }, high[3] = { -INFINITY, -INFINITY, -INFINITY };
  double largest = 0;

  for (int i = 0; i < self->n_simplices * self->n_corners; i++)
    for (int a = 0; a < 3; a++) {
      low[a] = MIN (positions[3 * simplices[i] + a], low[a]);
      high[a] = MAX (positions[3 * simplices[i] + a], high[a]);
    }
  for (int a = 0; a < 3 && self->n_simplices > 0; a++) {
    self->origin[a] = (low[a] + high[a]) / 2;
    largest = MAX (largest, high[a] - self->origin[a]);
  }
  return largest;
}

static inline Floats
to_local (const PfBoxTree *self, const double point[3])
{
  return (Floats){ point[0] - self->origin[0], point[1] - self->origin[1],
                   point[2] - self->origin[2], 0 };
}

static void
fit_boxes (PfBoxTree *self, const double *positions, const int *simplices, float padding)
{
  for (Node *node = self->nodes + self->n_nodes; node-- > self->nodes;)
    for (int k = 0; k < 4; k++) {
      int child = node->children[k];
      Floats low = splat (INFINITY), high = -low;

      for (int c = 0; child < 0 && c < self->n_corners; c++) {
        Floats corner = to_local (self, positions + 3 * simplices[~child * self->n_corners + c]);

        low = smaller (corner - padding, low);
        high = larger (corner + padding, high);
      }
      for (int c = 0; child > 0 && c < 4; c++) {
        const Node *below = self->nodes + child;

        low = smaller ((Floats){ below->low[0][c], below->low[1][c], below->low[2][c] }, low);
        high = larger ((Floats){ below->high[0][c], below->high[1][c], below->high[2][c] }, high);
      }
      for (int a = 0; a < 3; a++) {
        node->low[a][k] = low[a];
        node->high[a][k] = high[a];
      }
    }
}

PfBoxTree *
pf_box_tree_new (const double *positions, const int *simplices, int n, int n_corners)
{
  PfBoxTree *self = g_new0 (PfBoxTree, 1);
  g_autofree Item *items = g_new (Item, n + 1);

  self->n_simplices = n;
  self->n_corners = n_corners;
  double largest = place_origin (self, positions, simplices);
  for (int i = 0; i < n; i++) {
    Floats sum = splat (0);

    for (int c = 0; c < n_corners; c++)
      sum += to_local (self, positions + 3 * simplices[i * n_corners + c]);
    items[i] = (Item){ { sum[0], sum[1], sum[2] }, i };
  }
  self->nodes = g_new (Node, n + 1);
  build (self, items, n, 0);
  self->nodes = g_renew (Node, self->nodes, self->n_nodes);
  fit_boxes (self, positions, simplices, PADDING * largest);
  return self;
}

void
pf_box_tree_free (PfBoxTree *self)
{
  if (self == NULL)
    return;
  g_free (self->nodes);
  g_free (self);
}

void
pf_box_tree_refit (PfBoxTree *self, const double *positions, const int *simplices)
{
  fit_boxes (self, positions, simplices, PADDING * place_origin (self, positions, simplices));
}

/* Stacks the children in @wanted with the nearest on top. Returns the stack's new height. */
static inline int
push_children (Pending *stack, int height, const Node *node, Floats distances, Ints wanted)
{
  int base = height;

  wanted &= node->children != 0;
  for (int k = 0; k < 4; k++) {
    if (!wanted[k])
      continue;
    int i = height++;
    for (; i > base && stack[i - 1].distance < distances[k]; i--)
      stack[i] = stack[i - 1];
    stack[i] = (Pending){ node->children[k], distances[k] };
  }
  return height;
}

/* The squared distances from a point to a node's boxes. */
static inline Floats
measure_from_point (const Node *node, Floats p)
{
  Floats sum = splat (0);

#pragma GCC unroll 3
  for (int a = 0; a < 3; a++) {
    Floats gap = larger (larger (node->low[a] - p[a], p[a] - node->high[a]), splat (0));

    sum += gap * gap;
  }
  return sum;
}

/* Where a ray enters a node's boxes; NAN for those that it misses. */
static inline Floats
measure_along_ray (const Node *node, Floats p, const float inverse[3])
{
  Floats enter = splat (0), leave = splat (INFINITY);

#pragma GCC unroll 3
  for (int a = 0; a < 3; a++) {
    Floats t0 = (node->low[a] - p[a]) * inverse[a], t1 = (node->high[a] - p[a]) * inverse[a];

    enter = larger (smaller (t0, t1), enter);
    leave = smaller (larger (t0, t1), leave);
  }
  return pick (enter <= leave * SLACK, enter, splat (NAN));
}

/* Searches around a point, or along a ray from it, given by the @inverse of its direction. */
G_ALWAYS_INLINE static inline void
search_in_order (const PfBoxTree *self, const double point[3], const float *inverse, double reach,
                 PfBoxSearch search, gpointer data)
{
  Floats p = to_local (self, point);
  Pending stack[STACK_SIZE];
  int height = 0;

  stack[height++] = (Pending){ 0, 0 };
  while (height > 0) {
    Pending next = stack[--height];
    float limit = (float) reach * SLACK;

    if (next.distance > limit)
      continue;
    if (next.child < 0) {
      reach = search (~next.child, reach, data);
      continue;
    }
    const Node *node = self->nodes + next.child;
    Floats distances =
      inverse == NULL ? measure_from_point (node, p) : measure_along_ray (node, p, inverse);
    height = push_children (stack, height, node, distances, distances <= limit);
  }
}

void
pf_box_tree_search_near (const PfBoxTree *self, const double point[3], double reach,
                         PfBoxSearch search, gpointer data)
{
  search_in_order (self, point, NULL, reach, search, data);
}

void
pf_box_tree_search_ray (const PfBoxTree *self, const double origin[3], const double direction[3],
                        double reach, PfBoxSearch search, gpointer data)
{
  float inverse[3];

  for (int a = 0; a < 3; a++)
    inverse[a] = CLAMP (1 / direction[a], -1e25, 1e25);
  search_in_order (self, origin, inverse, reach, search, data);
}

gboolean
pf_box_tree_visit (const PfBoxTree *self, const double *points, int n, PfBoxVisit visit,
                   gpointer data)
{
  Floats low = splat (INFINITY), high = -low;
  int stack[STACK_SIZE];
  int height = 0;

  for (int i = 0; i < n; i++) {
    low = smaller (to_local (self, points + 3 * i), low);
    high = larger (to_local (self, points + 3 * i), high);
  }
  stack[height++] = 0;
  while (height > 0) {
    const Node *node = self->nodes + stack[--height];
    Ints children = node->children;

#pragma GCC unroll 3
    for (int a = 0; a < 3; a++)
      children &= (node->low[a] <= high[a]) & (node->high[a] >= low[a]);
    for (int k = 0; k < 4; k++)
      if (children[k] > 0)
        stack[height++] = children[k];
      else if (children[k] < 0 && !visit (~children[k], data))
        return FALSE;
  }
  return TRUE;
}
