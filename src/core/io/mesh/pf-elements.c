/* Turns cells of any shape into faces or tets. */
#include "config.h"

#include "core/io/mesh/pf-elements.h"

#include <glib/gi18n-lib.h>

#include "core/pf-error.h"

typedef struct {
  int n_corners;
  int n_faces;
  int faces[6][4]; /* outward; a triangle ends in -1 */
} Shape;

static const Shape shapes[] = {
  [PF_ELEMENT_TRIANGLE] = { 3, 1, { { 0, 1, 2, -1 } } },
  [PF_ELEMENT_QUAD] = { 4, 1, { { 0, 1, 2, 3 } } },
  [PF_ELEMENT_PIXEL] = { 4, 1, { { 0, 1, 3, 2 } } },
  [PF_ELEMENT_TET] = { 4,
                       4,
                       { { 0, 2, 1, -1 }, { 0, 1, 3, -1 }, { 1, 2, 3, -1 }, { 2, 0, 3, -1 } } },
  [PF_ELEMENT_PYRAMID] = { 5,
                           5,
                           { { 0, 3, 2, 1 },
                             { 0, 1, 4, -1 },
                             { 1, 2, 4, -1 },
                             { 2, 3, 4, -1 },
                             { 3, 0, 4, -1 } } },
  [PF_ELEMENT_WEDGE] = { 6,
                         5,
                         { { 0, 2, 1, -1 },
                           { 3, 4, 5, -1 },
                           { 0, 1, 4, 3 },
                           { 1, 2, 5, 4 },
                           { 2, 0, 3, 5 } } },
  [PF_ELEMENT_HEXAHEDRON] = { 8,
                              6,
                              { { 0, 3, 2, 1 },
                                { 4, 5, 6, 7 },
                                { 0, 1, 5, 4 },
                                { 1, 2, 6, 5 },
                                { 2, 3, 7, 6 },
                                { 3, 0, 4, 7 } } },
  [PF_ELEMENT_VOXEL] = { 8,
                         6,
                         { { 0, 2, 3, 1 },
                           { 4, 5, 7, 6 },
                           { 0, 1, 5, 4 },
                           { 1, 3, 7, 5 },
                           { 3, 2, 6, 7 },
                           { 2, 0, 4, 6 } } },
};

typedef struct {
  PfElementShape shape;
  int corners[8];
} Solid;

typedef struct {
  int key[4]; /* its corners, rising */
  int solid, side;
} Face;

struct PfElements {
  PfSurfaceBuilder *builder;
  GArray *solids;
  gboolean all_tets;
};

PfElements *
pf_elements_new (PfSurfaceBuilder *builder)
{
  PfElements *self = g_new (PfElements, 1);

  self->builder = builder;
  self->solids = g_array_new (FALSE, FALSE, sizeof (Solid));
  self->all_tets = TRUE;
  return self;
}

void
pf_elements_free (PfElements *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->solids);
  g_free (self);
}

/* Returns how many corners the side has. */
static int
get_side (const Shape *shape, const int *vertices, int side, int corners[4])
{
  for (int k = 0; k < 4; k++)
    corners[k] = shape->faces[side][k] >= 0 ? vertices[shape->faces[side][k]] : -1;
  return shape->faces[side][3] >= 0 ? 4 : 3;
}

static void
add_side (PfElements *self, const Shape *shape, const int *vertices, int side)
{
  int corners[4];
  int n = get_side (shape, vertices, side, corners);

  pf_surface_builder_add_face (self->builder, corners, NULL, n);
}

/* Strips repeat a vertex to turn a corner, which makes no triangle. */
static void
add_strip (PfElements *self, const int *vertices, int n)
{
  for (int i = 0; i + 2 < n; i++) {
    const int corners[3] = { vertices[i + i % 2], vertices[i + 1 - i % 2], vertices[i + 2] };

    if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
      pf_surface_builder_add_face (self->builder, corners, NULL, 3);
  }
}

gboolean
pf_elements_add (PfElements *self, PfElementShape shape, const int *vertices, int n, GError **error)
{
  if (shape == PF_ELEMENT_UNKNOWN)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The mesh has cells of a kind that cannot be read. Save its surface, or "
                       "convert it to tetrahedra."));
  if (n < shapes[shape].n_corners)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("A cell has fewer vertices than its shape needs."));

  if (shape == PF_ELEMENT_POLYGON) {
    pf_surface_builder_add_face (self->builder, vertices, NULL, n);
  } else if (shape == PF_ELEMENT_STRIP) {
    add_strip (self, vertices, n);
  } else if (shapes[shape].n_faces == 1) {
    add_side (self, &shapes[shape], vertices, 0);
  } else if (shapes[shape].n_faces > 1) {
    Solid solid = { .shape = shape };

    memcpy (solid.corners, vertices, shapes[shape].n_corners * sizeof (int));
    g_array_append_val (self->solids, solid);
    self->all_tets &= shape == PF_ELEMENT_TET;
  }
  return pf_surface_check_counts (0, 0, self->solids->len, error);
}

static int
compare_ints (const void *a, const void *b)
{
  return (*(const int *) a > *(const int *) b) - (*(const int *) a < *(const int *) b);
}

static int
compare_faces (const void *a, const void *b)
{
  for (int k = 0; k < 4; k++) {
    int order = compare_ints (((const Face *) a)->key + k, ((const Face *) b)->key + k);

    if (order != 0)
      return order;
  }
  return 0;
}

/* The boundary is the faces that only one solid has. */
static void
add_boundary (PfElements *self)
{
  const Solid *solids = (const Solid *) self->solids->data;
  g_autofree Face *faces = g_new (Face, 6 * self->solids->len);
  int n = 0;

  for (int s = 0; s < (int) self->solids->len; s++) {
    for (int side = 0; side < shapes[solids[s].shape].n_faces; side++, n++) {
      faces[n] = (Face){ .solid = s, .side = side };
      get_side (&shapes[solids[s].shape], solids[s].corners, side, faces[n].key);
      qsort (faces[n].key, 4, sizeof (int), compare_ints);
    }
  }
  qsort (faces, n, sizeof (Face), compare_faces);

  pf_surface_builder_drop_faces (self->builder);
  for (int f = 0; f < n; f++) {
    const Solid *solid = &solids[faces[f].solid];

    if ((f == 0 || compare_faces (&faces[f - 1], &faces[f]) != 0) &&
        (f == n - 1 || compare_faces (&faces[f], &faces[f + 1]) != 0))
      add_side (self, &shapes[solid->shape], solid->corners, faces[f].side);
  }
}

void
pf_elements_finish (PfElements *self)
{
  if (!self->all_tets) {
    add_boundary (self);
    return;
  }
  for (guint s = 0; s < self->solids->len; s++)
    pf_surface_builder_add_tet (self->builder, g_array_index (self->solids, Solid, s).corners);
}

PfElementShape
pf_element_shape_from_vtk (int type)
{
  /* Linear, quadratic, Lagrange and Bézier cells, as numbered in vtkCellType.h. */
  static const int types[][9] = {
    [PF_ELEMENT_IGNORED] = { 1, 2, 3, 4, 21, 35, 68, 75 },
    [PF_ELEMENT_POLYGON] = { 7 },
    [PF_ELEMENT_STRIP] = { 6 },
    [PF_ELEMENT_TRIANGLE] = { 5, 22, 34, 69, 76 },
    [PF_ELEMENT_QUAD] = { 9, 23, 28, 30, 70, 77 },
    [PF_ELEMENT_PIXEL] = { 8 },
    [PF_ELEMENT_TET] = { 10, 24, 71, 78 },
    [PF_ELEMENT_PYRAMID] = { 14, 27, 37, 74, 81 },
    [PF_ELEMENT_WEDGE] = { 13, 26, 31, 32, 73, 80 },
    [PF_ELEMENT_HEXAHEDRON] = { 12, 25, 29, 33, 72, 79 },
    [PF_ELEMENT_VOXEL] = { 11 },
  };

  for (gsize shape = 0; shape < G_N_ELEMENTS (types); shape++)
    for (int i = 0; types[shape][i] != 0; i++)
      if (types[shape][i] == type)
        return (PfElementShape) shape;
  return type == 0 ? PF_ELEMENT_IGNORED : PF_ELEMENT_UNKNOWN;
}
