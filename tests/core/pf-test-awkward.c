/* Spoils a lumpy organ in many ways, and makes a few shapes that are hard in themselves. */
#include "pf-test-awkward.h"

#include "core/math/pf-vec3.h"
#include "core/mesh/pf-surface-builder.h"
#include "pf-test-shapes.h"

static PfSurface *
organ_new (int rings)
{
  return pf_test_blob_new (rings, (double[]){ 50, 35, 28 }, 0.2);
}

static PfSurface *
finish (PfSurfaceBuilder *builder)
{
  PfSurface *surface = pf_surface_builder_finish (builder, NULL);

  pf_surface_builder_free (builder);
  return surface;
}

/* Adds a scaled organ, shifted along x. */
static PfSurfaceBuilder *
add_organ (PfSurfaceBuilder *builder, double scale, double shift)
{
  g_autoptr (PfSurface) organ = organ_new (12);
  int base = pf_surface_builder_count_vertices (builder);
  double p[3];

  for (int v = 0; v < organ->n_vertices; v++) {
    pf_vec3_add_scaled ((double[]){ shift, 0, 0 }, scale, organ->positions + 3 * v, p);
    pf_surface_builder_add_vertex (builder, p);
  }
  for (const int *v = organ->triangles; v < organ->triangles + 3 * organ->n_triangles; v += 3)
    pf_surface_builder_add_face (builder, (int[]){ base + v[0], base + v[1], base + v[2] }, NULL,
                                 3);
  return builder;
}

static PfSurface *
pair_new (double scale, double shift)
{
  return finish (add_organ (add_organ (pf_surface_builder_new (), 1, 0), scale, shift));
}

/* Every triangle gets its own vertices, drawn toward its middle by @shrink. Those from @first_cut
 * to @last_cut of the list are left out, and every @flip_period-th is turned over. */
static PfSurface *
loose_organ_new (double shrink, double first_cut, double last_cut, int flip_period)
{
  g_autoptr (PfSurface) organ = organ_new (12);
  PfSurfaceBuilder *builder = pf_surface_builder_new ();

  for (int t = 0; t < organ->n_triangles; t++) {
    int corners[3];

    if (t >= first_cut * organ->n_triangles && t < last_cut * organ->n_triangles)
      continue;
    for (int k = 0; k < 3; k++) {
      double weights[3] = { shrink / 3, shrink / 3, shrink / 3 }, p[3];

      weights[k] += 1 - shrink;
      pf_vec3_blend (organ->positions, organ->triangles + 3 * t, weights, 3, p);
      corners[flip_period > 0 && t % flip_period == 0 ? 2 - k : k] =
        pf_surface_builder_add_vertex (builder, p);
    }
    pf_surface_builder_add_face (builder, corners, NULL, 3);
  }
  return finish (builder);
}

/* The quads of a map from the unit square. */
static PfSurface *
patch_new (void (*map) (double u, double v, double p[3]), int n, gboolean wrap_u, gboolean wrap_v)
{
  PfSurfaceBuilder *builder = pf_surface_builder_new ();
  int rows = n + !wrap_u, columns = n + !wrap_v;
  double p[3];

  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) {
      map ((double) i / n, (double) j / n, p);
      pf_surface_builder_add_vertex (builder, p);
    }
  for (int k = 0; k < n * n; k++) {
    int a = k / n * columns, b = (k / n + 1) % rows * columns, j = k % n, next = (j + 1) % columns;

    pf_surface_builder_add_face (builder, (int[]){ a + j, b + j, b + next, a + next }, NULL, 4);
  }
  return finish (builder);
}

static void
map_ring (double u, double v, double p[3])
{
  double girth = 7 + 5 * cos (2 * G_PI * u), r = 40 + girth * cos (2 * G_PI * v);

  pf_vec3_set (1.2 * r * cos (2 * G_PI * u), r * sin (2 * G_PI * u), girth * sin (2 * G_PI * v), p);
}

/* A tube that coils so tightly that it runs into itself. */
static void
map_coil (double u, double v, double p[3])
{
  double girth = 16 * sqrt (sin (G_PI * u)), r = 35 + girth * cos (2 * G_PI * v);

  pf_vec3_set (r * cos (9 * u), r * sin (9 * u), 22 * u + girth * sin (2 * G_PI * v), p);
}

static void
map_sheet (double u, double v, double p[3])
{
  pf_vec3_set (100 * u, 70 * v, 10 * sin (5 * u) * cos (3 * v), p);
}

static PfSurface *
make_sound (void)
{
  return organ_new (12);
}

static PfSurface *
make_coarse (void)
{
  return organ_new (5);
}

static PfSurface *
make_dense (void)
{
  return organ_new (80);
}

static PfSurface *
make_split (void)
{
  return loose_organ_new (0, 0, 0, 0);
}

static PfSurface *
make_cracked (void)
{
  return loose_organ_new (0.05, 0, 0, 0);
}

static PfSurface *
make_holed (void)
{
  return loose_organ_new (0, 0, 0.15, 0);
}

static PfSurface *
make_flipped (void)
{
  return loose_organ_new (0, 0, 0, 3);
}

static PfSurface *
make_inside_out (void)
{
  return loose_organ_new (0, 0, 0, 1);
}

static PfSurface *
make_doubled (void)
{
  return pair_new (1, 0);
}

static PfSurface *
make_inner_shell (void)
{
  return pair_new (0.6, 0);
}

static PfSurface *
make_stray (void)
{
  return pair_new (0.03, 90);
}

static PfSurface *
make_two_bodies (void)
{
  return pair_new (0.5, 100);
}

static PfSurface *
make_many_parts (void)
{
  PfSurfaceBuilder *builder = pf_surface_builder_new ();

  for (int i = 0; i < 8; i++)
    add_organ (builder, 0.5 + 0.1 * sin (i), 8.0 * i);
  return finish (builder);
}

static PfSurface *
make_tiny (void)
{
  return finish (add_organ (pf_surface_builder_new (), 1e-6, 0.5));
}

static PfSurface *
make_plate (void)
{
  return pf_test_blob_new (12, (double[]){ 50, 35, 0.4 }, 0.2);
}

static PfSurface *
make_ring (void)
{
  return patch_new (map_ring, 32, TRUE, TRUE);
}

static PfSurface *
make_coil (void)
{
  return patch_new (map_coil, 40, FALSE, TRUE);
}

static PfSurface *
make_sheet (void)
{
  return patch_new (map_sheet, 16, FALSE, FALSE);
}

const PfTestAwkward pf_test_awkward[] = {
  { "sound", make_sound, NULL, 1 },
  { "coarse", make_coarse, NULL, 0 },
  { "dense", make_dense, NULL, 1 },
  { "split", make_split, "split vertices", 1 },
  { "cracked", make_cracked, "cracks", 1 },
  { "holed", make_holed, "1 hole", 1 },
  { "flipped", make_flipped, "faced inward", 1 },
  { "inside-out", make_inside_out, "faced inward", 1 },
  { "doubled", make_doubled, "repeated", 1 },
  { "inner-shell", make_inner_shell, "inside the solid", 1 },
  { "stray", make_stray, "1 stray piece", 1 },
  { "two-bodies", make_two_bodies, "bridge", 1.125 },
  { "many-parts", make_many_parts, "inside the solid", 0 },
  { "tiny", make_tiny, NULL, 1e-18 },
  { "plate", make_plate, NULL, 0 },
  { "ring", make_ring, NULL, 0 },
  { "coil", make_coil, "inside the solid", 0 },
  { "sheet", make_sheet, "thickness", 0 },
  { NULL, NULL, NULL, 0 },
};

PfSurface *
pf_test_awkward_new (const char *name)
{
  const PfTestAwkward *kind = pf_test_awkward;

  while (!g_str_equal (kind->name, name))
    kind++;
  return kind->make ();
}
