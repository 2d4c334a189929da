/* One search of the scan around a fitted surface: learns from the profiles at the user's markers,
 * and looks along the normals of evenly spread vertices. */
#include "core/refine/pf-search.h"

#include "core/math/pf-cloud.h"
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-normals.h"
#include "core/refine/pf-boundary-finder.h"
#include "core/scan/pf-mask.h"

#define N_SITES 800
#define MAX_LESSONS 400
#define MIN_DISCOUNT 0.5       /* below this, a robust fit has disowned the marker */
#define MEAN_TO_DEVIATION 1.25 /* of a normal distribution's size */
#define WEIGHT 1.0
#define MAX_WEIGHT 0.5
#define KEEP_AWAY 4 /* steps from a marker of the user's */

/* The fitted surface as it lies. */
typedef struct {
  const PfSearch *search;
  PfShell shell;
  PfNormals *normals;
  PfBvh *tree;
  double step; /* of profiles; mm */
} Shape;

/* Half a voxel, or more where the surface may be farther off than profiles would then reach. */
static double
choose_step (const PfSearch *self)
{
  double voxel = cbrt (1000 * pf_scan_get_voxel_ml (self->scan));

  return MAX (0.4 * voxel, 6 * self->plain->error_estimate / PF_PROFILE_REACH);
}

static gboolean
sample_at_marker (const Shape *shape, const PfPointFit *marker, PfProfile *profile)
{
  double normal[3];
  PfHit hit;

  if (marker->kind != PF_POINT_MARKER || marker->discount < MIN_DISCOUNT ||
      !pf_bvh_closest (shape->tree, marker->target, PF_PROFILE_CONTEXT * shape->step, NULL, NULL,
                       &hit))
    return FALSE;
  pf_vec3_blend (shape->normals->normals, shape->shell.triangles + 3 * hit.triangle, hit.weights, 3,
                 normal);
  return pf_vec3_normalize (normal) > 0 &&
         pf_profile_sample (profile, shape->search->scan, marker->target, normal, shape->step);
}

static PfBoundaryFinder *
learn (const Shape *shape)
{
  const PfFitResult *plain = shape->search->plain;
  g_autofree PfProfile *lessons = g_new (PfProfile, MAX_LESSONS);
  guint stride = 1 + plain->points->len / MAX_LESSONS;
  int n = 0;

  for (guint i = 0; i < plain->points->len; i += stride)
    n += sample_at_marker (shape, &g_array_index (plain->points, PfPointFit, i), &lessons[n]);
  return pf_boundary_finder_new (lessons, n,
                                 MEAN_TO_DEVIATION * plain->error_estimate / shape->step);
}

/* Looks from a vertex along its normal, outward for @side 1 and inward for -1. Returns the steps to
 * the next wall, or 0 where that wall shows the vertex to be buried in another part. */
static double
measure_clearance (const Shape *shape, int vertex, int side)
{
  const double *positions = shape->shell.positions;
  double direction[3], origin[3], facing[3];
  PfHit hit;

  pf_vec3_scale (shape->normals->normals + 3 * vertex, side, direction);
  pf_vec3_add_scaled (positions + 3 * vertex, 0.1 * shape->step, direction, origin);
  if (!pf_bvh_ray (shape->tree, origin, direction, INFINITY, NULL, NULL, &hit))
    return INFINITY;

  const int *corners = shape->shell.triangles + 3 * hit.triangle;
  pf_triangle_normal (positions + 3 * corners[0], positions + 3 * corners[1],
                      positions + 3 * corners[2], facing);
  return side > 0 && pf_vec3_dot (facing, direction) > 0 ? 0 : hit.distance / shape->step;
}

static gboolean
is_near_marker (const Shape *shape, const double position[3])
{
  const GArray *points = shape->search->plain->points;

  for (guint i = 0; i < points->len; i++) {
    const PfPointFit *point = &g_array_index (points, PfPointFit, i);

    if (point->kind == PF_POINT_MARKER &&
        pf_vec3_distance (point->target, position) < KEEP_AWAY * shape->step)
      return TRUE;
  }
  return FALSE;
}

static void
search_at_vertex (const Shape *shape, const PfBoundaryFinder *finder, int vertex, GArray *markers)
{
  const PfSearch *search = shape->search;
  const double *start = shape->shell.positions + 3 * vertex;
  const double *normal = shape->normals->normals + 3 * vertex;
  double doubt = MEAN_TO_DEVIATION * search->plain->uncertainty[vertex] / shape->step, position[3];
  PfProfile profile;
  PfFinding finding;

  if (measure_clearance (shape, vertex, 1) == 0 ||
      !pf_profile_sample (&profile, search->scan, start, normal, shape->step) ||
      !pf_boundary_finder_search (finder, &profile, doubt, &finding))
    return;
  /* More than halfway to another wall, the marker would pull on that one. */
  if (2 * fabs (finding.offset) >
      1 * measure_clearance (shape, vertex, finding.offset < 0 ? -1 : 1))
    return;
  pf_vec3_add_scaled (start, finding.offset * shape->step, normal, position);
  if (is_near_marker (shape, position))
    return;

  PfPoint *marker = pf_points_add (markers, PF_POINT_MARKER, NULL, position, NULL);
  marker->automatic = TRUE;
  marker->weight =
    MIN (WEIGHT * pow (search->precision / shape->step, 2) / finding.variance, MAX_WEIGHT);
}

GArray *
pf_search_run (const PfSearch *self, const double *positions)
{
  g_auto (PfShell) shell = pf_shell_wind (self->surface, positions);
  g_autoptr (PfNormals) normals = pf_normals_new (self->surface, positions);
  g_autoptr (PfBvh) tree = pf_bvh_new (positions, shell.triangles, shell.n_triangles);
  Shape shape = { self, shell, normals, tree, choose_step (self) };
  g_autoptr (PfBoundaryFinder) finder = learn (&shape);
  GArray *markers = pf_points_new ();

  if (finder == NULL)
    return markers;

  int n = MIN (N_SITES, shell.n_vertices);
  g_autofree int *vertices = g_new (int, n);
  pf_cloud_pick_spread (positions, shell.n_vertices, n, vertices);
  for (int i = 0; i < n; i++)
    search_at_vertex (&shape, finder, vertices[i], markers);
  return markers;
}
