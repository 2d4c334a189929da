/* Picks places of a fitted surface by their uncertainty. A click there would also settle the
 * surface around it, so each pick lowers the worth of its neighbourhood before the next. */
#include "core/project/pf-suggest.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-normals.h"
#include "core/pf-error.h"

/* The side of the square of surface that each point would have, with @count more of them. */
static double
get_spacing (const PfOrgan *organ, int count)
{
  const double *positions = organ->result->surface_positions;
  const int *corners = organ->surface->triangles;
  double area = 0;

  for (int t = 0; t < organ->surface->n_triangles; t++, corners += 3) {
    double normal[3];

    pf_triangle_normal (positions + 3 * corners[0], positions + 3 * corners[1],
                        positions + 3 * corners[2], normal);
    area += pf_vec3_length (normal) / 2;
  }
  for (guint i = 0; i < organ->points->len; i++) {
    const PfPoint *point = pf_points_get (organ->points, i);

    count += point->kind == PF_POINT_MARKER && pf_point_is_active (point) && !point->automatic;
  }
  return sqrt (area / count);
}

/* By vertex: its uncertainty, or 0 where nobody could click it. */
static double *
dup_worth (const PfOrgan *organ, const PfScan *scan)
{
  const PfFitResult *result = organ->result;
  double *worth = g_new0 (double, result->n_surface_vertices);

  for (int corner = 0; corner < 3 * organ->surface->n_triangles; corner++) {
    int v = organ->surface->triangles[corner];

    if (scan == NULL || pf_scan_contains (scan, result->surface_positions + 3 * v))
      worth[v] = result->uncertainty[v];
  }
  return worth;
}

/* As in a Gaussian process whose correlation falls off over @spacing. */
static void
settle_around (const PfFitResult *result, const double place[3], double spacing, double *worth)
{
  for (int v = 0; v < result->n_surface_vertices; v++) {
    double squared = pf_vec3_distance_squared (result->surface_positions + 3 * v, place);

    worth[v] *= sqrt (-expm1 (-squared / (spacing * spacing)));
  }
}

/* Points that were added since the fit count as answers already. */
static void
settle_new_points (const PfOrgan *organ, double spacing, double *worth)
{
  for (guint i = 0; i < organ->points->len; i++) {
    const PfPoint *point = pf_points_get (organ->points, i);

    if (pf_point_is_active (point) && pf_fit_result_find_point (organ->result, point->id) == NULL)
      settle_around (organ->result, point->position, spacing, worth);
  }
}

static int
find_worthiest (const double *worth, int n)
{
  int best = -1;

  for (int v = 0; v < n; v++)
    if (worth[v] > (best >= 0 ? worth[best] : 0))
      best = v;
  return best;
}

static int
compare_least_certain_first (gconstpointer a, gconstpointer b)
{
  double first = ((const PfSuggestion *) a)->uncertainty;
  double second = ((const PfSuggestion *) b)->uncertainty;

  return (first < second) - (first > second);
}

GArray *
pf_organ_suggest (const PfOrgan *self, const PfScan *scan, int count, GError **error)
{
  const PfFitResult *result = self->result;

  g_return_val_if_fail (count > 0, NULL);

  if (self->fixed || result == NULL || result->uncertainty == NULL) {
    pf_fail (error, PF_ERROR_INPUT,
             _("“%s” needs a finished fit before places can be suggested."), self->name);
    return NULL;
  }

  g_autoptr (PfNormals) normals = pf_normals_new (self->surface, result->surface_positions);
  g_autofree double *worth = dup_worth (self, scan);
  GArray *suggestions = g_array_new (FALSE, FALSE, sizeof (PfSuggestion));
  double spacing = get_spacing (self, count);

  settle_new_points (self, spacing, worth);
  for (int i = 0; i < count; i++) {
    int v = find_worthiest (worth, result->n_surface_vertices);
    PfSuggestion suggestion;

    if (v < 0)
      break;
    pf_vec3_copy (result->surface_positions + 3 * v, suggestion.position);
    pf_vec3_copy (normals->normals + 3 * v, suggestion.normal);
    suggestion.uncertainty = result->uncertainty[v];
    g_array_append_val (suggestions, suggestion);
    settle_around (result, suggestion.position, spacing, worth);
  }
  g_array_sort (suggestions, compare_least_certain_first);
  return suggestions;
}
