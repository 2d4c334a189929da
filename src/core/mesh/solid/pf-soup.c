/* Welds a surface, drops its repeated triangles and finds its own frame. */
#include "core/mesh/solid/pf-soup.h"

#include <string.h>

#include "core/math/pf-mat3.h"
#include "core/mesh/pf-topology.h"

double
pf_soup_get_normal (const PfSoup *self, int triangle, double normal[3])
{
  pf_triangle_normal (pf_soup_get_corner (self, triangle, 0),
                      pf_soup_get_corner (self, triangle, 1),
                      pf_soup_get_corner (self, triangle, 2), normal);
  return pf_vec3_normalize (normal) / 2;
}

double
pf_soup_get_area (const PfSoup *self, int triangle)
{
  double normal[3];

  return pf_soup_get_normal (self, triangle, normal);
}

/* Its area, weighted a little by its place in the file. That gives axes even to a sphere. */
static double
get_weight (const PfSoup *self, int triangle)
{
  if (self->roles[triangle] == PF_ROLE_IGNORED)
    return 0;
  double place = (double) triangle / self->n_given;
  return pf_soup_get_area (self, triangle) * (1 + 0.1 * place * place + 0.1 * (place < 0.13));
}

/* The mean and covariance of the triangles' corners. Returns FALSE where there is no area. */
static gboolean
get_moments (const PfSoup *self, double mean[3], double covariance[9])
{
  g_autofree double *weights = g_new0 (double, self->n_vertices);
  double total = 0, d[3];

  for (int t = 0; t < self->n_given; t++) {
    double weight = get_weight (self, t);

    for (int k = 0; k < 3; k++)
      weights[self->triangles[3 * t + k]] += weight;
    total += 3 * weight;
  }
  if (!(total > 0))
    return FALSE;
  for (int v = 0; v < self->n_vertices; v++)
    pf_vec3_add_scaled (mean, weights[v] / total, self->positions + 3 * v, mean);
  for (int v = 0; v < self->n_vertices; v++) {
    pf_vec3_sub (self->positions + 3 * v, mean, d);
    for (int i = 0; i < 9; i++)
      covariance[i] += weights[v] / total * d[i / 3] * d[i % 3];
  }
  return TRUE;
}

/* Turns an axis toward the first corner that lies clearly to one side. */
static void
choose_sign (const PfSoup *self, const double mean[3], double spread, double axis[3])
{
  double along = 0;

  for (int i = 0; i < 3 * self->n_given && fabs (along) < 0.3 * spread; i++)
    along = pf_vec3_dot (self->positions + 3 * self->triangles[i], axis) - pf_vec3_dot (mean, axis);
  if (along < 0)
    pf_vec3_scale (axis, -1, axis);
}

gboolean
pf_soup_normalize (PfSoup *self)
{
  double mean[3] = { 0 }, covariance[9] = { 0 }, variances[3], axes[9];
  const double zero[3] = { 0 };

  if (!get_moments (self, mean, covariance))
    return FALSE;
  double variance = covariance[0] + covariance[4] + covariance[8];
  for (int i = 0; i < 9; i++)
    covariance[i] /= variance;
  pf_mat3_eigen (covariance, variances, axes);
  pf_mat3_transpose (axes, axes);
  for (int a = 1; a < 3; a++)
    choose_sign (self, mean, sqrt (variances[a] * variance), axes + 3 * a);
  pf_vec3_cross (axes + 3, axes + 6, axes);
  for (int i = 0; i < 9; i++)
    axes[i] /= sqrt (variance);

  PfTransform forward = pf_transform_new_through (axes, mean, zero);
  PfTransform back = pf_transform_invert (&forward);
  pf_transform_apply (&forward, self->positions, self->n_vertices, self->positions);
  self->to_template = pf_transform_then (&back, &self->to_template);
  return TRUE;
}

static int
count_welded (const PfSoup *self, const PfSurface *surface)
{
  g_autofree guint8 *moved = g_new0 (guint8, surface->n_vertices);
  int count = 0;

  for (int i = 0; i < 3 * surface->n_triangles; i++)
    if (self->triangles[i] != surface->triangles[i] && !moved[surface->triangles[i]]) {
      moved[surface->triangles[i]] = TRUE;
      count++;
    }
  return count;
}

/* Ignores triangles that use a vertex twice or repeat another, and shrinks them to a point so that
 * they have no edges. Triangles are compared by welding their sorted indices. */
static void
ignore_repeats (PfSoup *self)
{
  g_autofree double *keys = g_new (double, 3 * self->n_given);

  for (int t = 0; t < self->n_given; t++) {
    const int *v = self->triangles + 3 * t;
    int low = MIN (v[0], MIN (v[1], v[2])), high = MAX (v[0], MAX (v[1], v[2]));

    pf_vec3_set (low, v[0] ^ v[1] ^ v[2] ^ low ^ high, high, keys + 3 * t);
  }

  g_autofree int *firsts = pf_weld_points (keys, self->n_given);
  for (int t = 0; t < self->n_given; t++) {
    int *v = self->triangles + 3 * t;

    if (firsts[t] == t && v[0] != v[1] && v[1] != v[2] && v[2] != v[0])
      continue;
    self->roles[t] = PF_ROLE_IGNORED;
    self->n_repeated++;
    v[1] = v[2] = v[0];
  }
}

PfSoup *
pf_soup_new (const PfSurface *surface)
{
  g_autoptr (PfSoup) self = g_new0 (PfSoup, 1);

  if (surface->n_triangles == 0)
    return NULL;
  self->n_vertices = surface->n_vertices;
  self->positions = g_memdup2 (surface->positions, sizeof (double[3]) * surface->n_vertices);
  self->n_triangles = self->n_given = surface->n_triangles;
  self->triangles =
    pf_weld_triangles (self->positions, self->n_vertices, surface->triangles, self->n_given);
  self->roles = memset (g_malloc (self->n_given), PF_ROLE_SHEET, self->n_given);
  self->to_template = pf_transform_identity ();
  self->n_welded = count_welded (self, surface);
  ignore_repeats (self);
  if (!pf_soup_normalize (self))
    return NULL;
  self->mates = pf_pair_edges (self->triangles, self->n_given, self->n_vertices);
  return g_steal_pointer (&self);
}

void
pf_soup_free (PfSoup *self)
{
  if (self == NULL)
    return;
  g_free (self->positions);
  g_free (self->triangles);
  g_free (self->roles);
  g_free (self->mates);
  g_free (self);
}
