#include "pf-test-shapes.h"

#include "core/math/pf-vec3.h"

PfTetMesh *
pf_test_box_new (int nx, int ny, int nz, const double size[3])
{
  static const int paths[6][3] = { { 0, 1, 2 }, { 0, 2, 1 }, { 1, 0, 2 },
                                   { 1, 2, 0 }, { 2, 0, 1 }, { 2, 1, 0 } };
  const int strides[3] = { 1, nx + 1, (nx + 1) * (ny + 1) };
  int n_vertices = strides[2] * (nz + 1), n = 0;
  g_autofree double *positions = g_new (double, 3 * n_vertices);
  g_autofree int *tets = g_new (int, 24 * nx * ny * nz);

  for (int v = 0; v < n_vertices; v++) {
    int i = v % strides[1], j = v % strides[2] / strides[1], k = v / strides[2];

    pf_vec3_set (size[0] * i / nx, size[1] * j / ny, size[2] * k / nz, positions + 3 * v);
    for (int t = 0; t < 6 && i < nx && j < ny && k < nz; t++, n += 4) {
      tets[n] = v;
      for (int c = 0; c < 3; c++)
        tets[n + c + 1] = tets[n + c] + strides[paths[t][c]];
    }
  }
  return pf_tet_mesh_new (positions, n_vertices, tets, n / 4);
}

static int
blob_vertex (int rings, int ring, int column)
{
  if (ring == 0 || ring == rings)
    return ring != 0;
  return 2 + (ring - 1) * 2 * rings + column % (2 * rings);
}

PfSurface *
pf_test_blob_new (int rings, const double radii[3], double lumps)
{
  int n_vertices = 2 + (rings - 1) * 2 * rings;
  g_autofree double *positions = g_new (double, 3 * n_vertices);
  g_autoptr (GArray) triangles = g_array_new (FALSE, FALSE, 3 * sizeof (int));

  for (int ring = 0; ring <= rings; ring++)
    for (int column = 0; column < 2 * rings; column++) {
      double polar = G_PI * ring / rings, turn = G_PI * column / rings;
      double x = sin (polar) * cos (turn), y = sin (polar) * sin (turn), z = cos (polar);
      double r =
        1 + lumps * (0.6 * sin (3 * x + 1) * cos (2 * y - 0.4) + 0.4 * sin (3 * z + 2 * y));
      int a = blob_vertex (rings, ring, column), b = blob_vertex (rings, ring, column + 1);

      pf_vec3_set (r * x * radii[0], r * y * radii[1], r * z * radii[2], positions + 3 * a);
      if (ring == rings)
        continue;
      int c = blob_vertex (rings, ring + 1, column), d = blob_vertex (rings, ring + 1, column + 1);
      if (a != b)
        g_array_append_vals (triangles, (int[]){ a, c, b }, 1);
      if (c != d)
        g_array_append_vals (triangles, (int[]){ b, c, d }, 1);
    }
  return pf_surface_new (positions, n_vertices, (const int *) triangles->data, triangles->len);
}

PfSurface *
pf_test_moved_new (const PfSurface *surface, const double *positions)
{
  return pf_surface_new (positions, surface->n_vertices, surface->triangles, surface->n_triangles);
}
