/* A part is what shared vertices connect. Parts join into bodies across cracks, and where much of
 * one lies against or inside another. Neighbouring muscles that merely graze stay apart. */
#include "core/mesh/pf-bodies.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-topology.h"

#define TOUCH 0.003        /* a distance, relative to the square root of the whole area */
#define CONTACT_SHARE 0.15 /* of a part's area */
#define SPECK_SHARE 0.03   /* of the largest body's area */
#define N_SAMPLES 10000

typedef struct {
  const PfSurface *surface;
  int *triangles; /* welded */
  PfBvh *bvh;
  int *sets;     /* of vertices */
  int *parts;    /* by triangle: its set, as of the last take_stock () */
  double *areas; /* by set, the same */
  double total, largest;
} Census;

typedef struct {
  const Census *census;
  int part;
} Others;

static double
get_area (const Census *census, int triangle)
{
  const int *v = census->triangles + 3 * triangle;
  const double *x = census->surface->positions;
  double normal[3];

  pf_triangle_normal (x + 3 * v[0], x + 3 * v[1], x + 3 * v[2], normal);
  return pf_vec3_length (normal) / 2;
}

static void
take_stock (Census *census)
{
  g_free (census->areas);
  census->areas = g_new0 (double, census->surface->n_vertices);
  census->total = census->largest = 0;
  for (int t = 0; t < census->surface->n_triangles; t++) {
    int part = pf_sets_find (census->sets, census->triangles[3 * t]);
    double area = get_area (census, t);

    census->parts[t] = part;
    census->areas[part] += area;
    census->total += area;
    census->largest = MAX (census->largest, census->areas[part]);
  }
}

static gboolean
is_other (int triangle, gconstpointer data)
{
  const Others *others = data;

  return others->census->parts[triangle] != others->part;
}

static gboolean
is_large (int triangle, gconstpointer data)
{
  const Census *census = data;

  return census->areas[census->parts[triangle]] >= SPECK_SHARE * census->largest;
}

static gboolean
is_other_large (int triangle, gconstpointer data)
{
  return is_other (triangle, data) && is_large (triangle, ((const Others *) data)->census);
}

static void
join_across_cracks (Census *census)
{
  const PfSurface *surface = census->surface;
  g_autofree int *mates =
    pf_pair_edges (census->triangles, surface->n_triangles, surface->n_vertices);
  double middle[3];
  PfHit hit;

  for (int e = 0; e < 3 * surface->n_triangles; e++) {
    const int ends[2] = { census->triangles[e], census->triangles[pf_edge_next (e)] };
    Others others = { census, census->parts[e / 3] };

    if (mates[e] != PF_EDGE_OPEN)
      continue;
    pf_vec3_blend (surface->positions, ends, (double[]){ 0.5, 0.5 }, 2, middle);
    if (pf_bvh_closest (census->bvh, middle, TOUCH * sqrt (census->total), is_other, &others, &hit))
      pf_sets_join (census->sets, others.part, census->parts[hit.triangle]);
  }
}

/* The other large part that a triangle touches or lies in, or -1. */
static int
find_neighbor (const Census *census, int triangle)
{
  static const double thirds[3] = { 1 / 3.0, 1 / 3.0, 1 / 3.0 };
  Others others = { census, census->parts[triangle] };
  double middle[3];
  PfHit hit;

  pf_vec3_blend (census->surface->positions, census->triangles + 3 * triangle, thirds, 3, middle);
  double reach = pf_bvh_encloses (census->bvh, middle, is_other_large, &others)
                   ? INFINITY
                   : TOUCH * sqrt (census->total);
  if (!pf_bvh_closest (census->bvh, middle, reach, is_other_large, &others, &hit))
    return -1;
  return census->parts[hit.triangle];
}

/* A part with much contact joins all that it touches. */
static void
join_by_contact (Census *census)
{
  g_autofree double *contacts = g_new0 (double, census->surface->n_vertices); /* by part */
  g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (int[2]));
  double unsampled = 0;

  for (int t = 0; t < census->surface->n_triangles; t++) {
    unsampled += get_area (census, t);
    if (unsampled < census->total / N_SAMPLES)
      continue;
    const int pair[2] = { census->parts[t], is_large (t, census) ? find_neighbor (census, t) : -1 };
    if (pair[1] >= 0) {
      contacts[pair[0]] += unsampled;
      g_array_append_vals (pairs, pair, 1);
    }
    unsampled = 0;
  }
  for (guint i = 0; i < pairs->len; i++) {
    const int *pair = (const int *) pairs->data + 2 * i;

    if (contacts[pair[0]] > CONTACT_SHARE * census->areas[pair[0]])
      pf_sets_join (census->sets, pair[0], pair[1]);
  }
}

static void
join_specks (Census *census)
{
  g_autofree guint8 *placed = g_new0 (guint8, census->surface->n_vertices);
  PfHit hit;

  for (int t = 0; t < census->surface->n_triangles; t++) {
    int part = census->parts[t];

    if (placed[part] || is_large (t, census))
      continue;
    placed[part] = TRUE;
    if (pf_bvh_closest (census->bvh, census->surface->positions + 3 * census->triangles[3 * t],
                        INFINITY, is_large, census, &hit))
      pf_sets_join (census->sets, part, census->parts[hit.triangle]);
  }
}

static int
compare_areas (gconstpointer first, gconstpointer second, gpointer areas)
{
  double a = ((double *) areas)[*(const int *) first],
         b = ((double *) areas)[*(const int *) second];

  return (a < b) - (a > b);
}

/* Replaces each triangle's set by the rank of its area. Returns how many there are. */
static int
rank (Census *census)
{
  g_autoptr (GArray) bodies = g_array_new (FALSE, FALSE, sizeof (int));
  g_autofree int *ranks = g_new0 (int, census->surface->n_vertices);

  for (int t = 0; t < census->surface->n_triangles; t++)
    if (ranks[census->parts[t]]++ == 0)
      g_array_append_val (bodies, census->parts[t]);
  g_array_sort_with_data (bodies, compare_areas, census->areas);
  for (guint i = 0; i < bodies->len; i++)
    ranks[g_array_index (bodies, int, i)] = i;
  for (int t = 0; t < census->surface->n_triangles; t++)
    census->parts[t] = ranks[census->parts[t]];
  return bodies->len;
}

int *
pf_surface_find_bodies (const PfSurface *self, int *n_bodies)
{
  static void (*const steps[]) (Census *) = { join_across_cracks, join_by_contact, join_specks };
  g_autofree int *triangles =
    pf_weld_triangles (self->positions, self->n_vertices, self->triangles, self->n_triangles);
  g_autofree int *sets = pf_sets_new_connected (self->n_vertices, triangles, self->n_triangles, 3);
  Census census = { self, triangles, .sets = sets, .parts = g_new (int, self->n_triangles) };

  take_stock (&census);
  for (gsize i = 0; i < G_N_ELEMENTS (steps) && census.largest < census.total; i++) {
    if (census.bvh == NULL)
      census.bvh = pf_bvh_new (self->positions, triangles, self->n_triangles);
    steps[i](&census);
    take_stock (&census);
  }
  *n_bodies = census.total > 0 ? rank (&census) : 1;
  pf_bvh_free (census.bvh);
  g_free (census.areas);
  return census.parts;
}
