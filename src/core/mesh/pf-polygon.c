/* Ear clipping, in the plane across the polygon's mean normal. */
#include "core/mesh/pf-polygon.h"

#include <glib.h>

#include "core/math/pf-vec3.h"

/* Clipping is cubic at worst. After this many tests for each corner, the rest becomes a fan. */
#define TESTS_PER_CORNER 10000

typedef struct {
  const double *positions;
  const int *vertices;
  double normal[3];
  int *next; /* by corner: the one after it, among those not yet clipped */
  gint64 tests_left;
} Ring;

static const double *
get_corner (const Ring *ring, int corner)
{
  return ring->positions + 3 * ring->vertices[corner];
}

/* Positive where the corners a, b, c turn as the polygon does. */
static double
get_turn (const Ring *ring, int a, int b, int c)
{
  double normal[3];

  pf_triangle_normal (get_corner (ring, a), get_corner (ring, b), get_corner (ring, c), normal);
  return pf_vec3_dot (normal, ring->normal);
}

static void
find_normal (Ring *ring, int n)
{
  for (int i = 1; i + 1 < n; i++) {
    double normal[3];

    pf_triangle_normal (get_corner (ring, 0), get_corner (ring, i), get_corner (ring, i + 1),
                        normal);
    pf_vec3_add (ring->normal, normal, ring->normal);
  }
}

static gboolean
is_convex (const Ring *ring, int n)
{
  for (int i = 0; i < n; i++)
    if (get_turn (ring, i, (i + 1) % n, (i + 2) % n) <= 0)
      return FALSE;
  return TRUE;
}

static gboolean
is_same_place (const Ring *ring, int a, int b)
{
  return pf_vec3_distance_squared (get_corner (ring, a), get_corner (ring, b)) == 0;
}

/* Whether the triangle of @a and the two corners after it lies inside the polygon. */
static gboolean
is_ear (Ring *ring, int a)
{
  int b = ring->next[a];
  int c = ring->next[b];

  ring->tests_left--;
  if (get_turn (ring, a, b, c) <= 0)
    return FALSE;
  for (int p = ring->next[c]; p != a; p = ring->next[p]) {
    ring->tests_left--;
    if (get_turn (ring, a, b, p) < 0 || get_turn (ring, b, c, p) < 0 ||
        get_turn (ring, c, a, p) < 0)
      continue;
    /* A polygon that is joined to its hole visits the ends of that join twice. */
    if (!is_same_place (ring, p, a) && !is_same_place (ring, p, b) && !is_same_place (ring, p, c))
      return FALSE;
  }
  return TRUE;
}

/* The corner before the next ear. A polygon that is flat or crosses itself may have none. */
static int
find_ear (Ring *ring, int start)
{
  int corner = start;

  do {
    if (ring->tests_left <= 0)
      break;
    if (is_ear (ring, corner))
      return corner;
    corner = ring->next[corner];
  } while (corner != start);
  return start;
}

static void
clip_ears (Ring *ring, int n, int *triangles)
{
  g_autofree int *next = g_new (int, n);
  int corner = 0;

  for (int i = 0; i < n; i++)
    next[i] = (i + 1) % n;
  ring->next = next;
  ring->tests_left = (gint64) TESTS_PER_CORNER * n;

  for (int t = 0; t < n - 2; t++) {
    corner = find_ear (ring, corner);
    triangles[3 * t] = corner;
    triangles[3 * t + 1] = next[corner];
    triangles[3 * t + 2] = next[next[corner]];
    next[corner] = next[next[corner]];
  }
}

void
pf_polygon_triangulate (const double *positions, const int *vertices, int n, int *triangles)
{
  if (n > 3) {
    Ring ring = { .positions = positions, .vertices = vertices };

    find_normal (&ring, n);
    if (!is_convex (&ring, n)) {
      clip_ears (&ring, n, triangles);
      return;
    }
  }
  for (int t = 0; t < n - 2; t++) {
    triangles[3 * t] = 0;
    triangles[3 * t + 1] = t + 1;
    triangles[3 * t + 2] = t + 2;
  }
}
