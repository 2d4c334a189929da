/* A kidney as a surface of quads, and its texture. */
#include "core/example/pf-kidney-surface.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "core/example/pf-noise.h"
#include "core/math/pf-vec3.h"
#include "core/mesh/pf-surface-builder.h"

/* The texture has three tiles by two. Each runs on past its side, so that no seam shows. */
#define TILE 170
#define MARGIN 3

/* The place (s, t), from 0 to 1, of a side of the unit cube. Seen from outside, s runs right and t
 * runs up. */
static void
get_cube_point (int side, double s, double t, double point[3])
{
  int axis = side % 3;
  gboolean is_far = side >= 3;

  point[axis] = is_far;
  point[(axis + 1) % 3] = is_far ? s : t;
  point[(axis + 2) % 3] = is_far ? t : s;
}

/* By equal angles, which keeps the quads of a size. */
static void
get_direction (const double cube_point[3], double direction[3])
{
  for (int a = 0; a < 3; a++)
    direction[a] = tan ((cube_point[a] - 0.5) * G_PI_2);
  pf_vec3_normalize (direction);
}

static void
mix (double color[3], const double other[3], double share)
{
  for (int c = 0; c < 3; c++)
    color[c] += CLAMP (share, 0, 1) * (other[c] - color[c]);
}

/* Mottled red-brown, with small vessels in the capsule, and fat in the hilum. */
static void
shade (const double d[3], guint8 pixel[3])
{
  static const double pale[3] = { 186, 98, 82 }, vessel[3] = { 96, 26, 44 };
  static const double fat[3] = { 232, 196, 128 };
  double p[3] = { d[0], d[1], 1.8 * d[2] }, color[3] = { 138, 52, 46 };
  double coarse = pf_noise (p, 2.5), medium = pf_noise (p, 9), fine = pf_noise (p, 45);
  double off_vessel = fabs (pf_noise (p, 3.7) + 0.22 * medium);
  double off_hilum = 9 * d[1] * d[1] + 8 * d[2] * d[2] + 2 * (1 - d[0]);

  mix (color, pale, 0.4 + 0.3 * coarse + 0.18 * medium + 0.2 * fine);
  mix (color, vessel, (0.45 + 0.4 * coarse) * MAX (0, 1 - off_vessel / 0.045));
  mix (color, fat, (2 - 2.2 * off_hilum + 0.5 * medium) * (0.55 + 0.08 * fine));
  for (int c = 0; c < 3; c++)
    pixel[c] = (guint8) color[c];
}

static GBytes *
draw_texture (void)
{
  g_autoptr (GdkPixbuf) picture = gdk_pixbuf_new (GDK_COLORSPACE_RGB, FALSE, 8, 3 * TILE, 2 * TILE);
  guint8 *pixels = gdk_pixbuf_get_pixels (picture);
  int stride = gdk_pixbuf_get_rowstride (picture);
  char *png = NULL;
  gsize size = 0;

  for (int y = 0; y < 2 * TILE; y++) {
    for (int x = 0; x < 3 * TILE; x++) {
      double s = (x % TILE + 0.5 - MARGIN) / (TILE - 2 * MARGIN);
      double t = (y % TILE + 0.5 - MARGIN) / (TILE - 2 * MARGIN);
      double point[3];

      get_cube_point (x / TILE + 3 * (y / TILE), s, t, point);
      get_direction (point, point);
      shade (point, pixels + (2 * TILE - 1 - y) * stride + 3 * x);
    }
  }
  gdk_pixbuf_save_to_buffer (picture, &png, &size, "png", NULL, "compression", "2", NULL);
  return g_bytes_new_take (png, size);
}

static void
add_material (PfSurfaceBuilder *builder)
{
  g_autoptr (GBytes) image = draw_texture ();
  char name[] = "kidney", image_name[] = "kidney.png";
  PfSurfaceMaterial material = { name, { 1, 1, 1, 1 }, image, image_name };

  pf_surface_builder_set_material (builder, pf_surface_builder_add_material (builder, &material));
}

/* Sides share the vertices along their edges, through @known: by lattice point, an index plus 1. */
static int
find_vertex (PfSurfaceBuilder *builder, const PfKidney *kidney, const double cube_point[3], int n,
             int *known)
{
  double direction[3], position[3];
  long key = 0;

  for (int a = 0; a < 3; a++)
    key = key * (n + 1) + lround (n * cube_point[a]);
  if (known[key] == 0) {
    get_direction (cube_point, direction);
    pf_kidney_get_point (kidney, direction, position);
    known[key] = pf_surface_builder_add_vertex (builder, position) + 1;
  }
  return known[key] - 1;
}

static void
add_side (PfSurfaceBuilder *builder, const PfKidney *kidney, int side, int n, int *known)
{
  g_autofree int *vertices = g_new (int, (n + 1) * (n + 1));
  int first_uv = pf_surface_builder_count_uvs (builder);
  int left = side % 3 * TILE + MARGIN, bottom = side / 3 * TILE + MARGIN;

  for (int j = 0; j <= n; j++) {
    for (int i = 0; i <= n; i++) {
      double s = (double) i / n, t = (double) j / n, point[3];
      double uv[2] = { (left + s * (TILE - 2 * MARGIN)) / (3 * TILE),
                       (bottom + t * (TILE - 2 * MARGIN)) / (2 * TILE) };

      get_cube_point (side, s, t, point);
      vertices[j * (n + 1) + i] = find_vertex (builder, kidney, point, n, known);
      pf_surface_builder_add_uv (builder, uv);
    }
  }
  for (int quad = 0; quad < n * n; quad++) {
    int at = quad + quad / n, corners[4] = { at, at + 1, at + n + 2, at + n + 1 }, uvs[4];

    for (int c = 0; c < 4; c++) {
      uvs[c] = first_uv + corners[c];
      corners[c] = vertices[corners[c]];
    }
    pf_surface_builder_add_face (builder, corners, uvs, 4);
  }
}

PfSurface *
pf_kidney_surface_new (const PfKidney *kidney, int n, gboolean textured)
{
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  g_autofree int *known = g_new0 (int, (n + 1) * (n + 1) * (n + 1));

  if (textured)
    add_material (builder);
  for (int side = 0; side < 6; side++)
    add_side (builder, kidney, side, n, known);
  return pf_surface_builder_finish (builder, NULL);
}
