/* A polygon surface as its file had it: vertex order, polygons, UVs and materials are kept, and
 * nothing is welded or repaired. It never changes once built, and threads may share it. */
#pragma once

#include <glib.h>

typedef struct {
  char *name;
  float color[4];   /* diffuse red, green, blue and opacity */
  GBytes *image;    /* the colour texture, still encoded as PNG or JPEG, or NULL */
  char *image_name; /* its file name, with no folder, or NULL */
} PfSurfaceMaterial;

/* A material that a file gives no colour. */
#define PF_PLAIN_MATERIAL ((PfSurfaceMaterial){ .color = { 0.8F, 0.8F, 0.8F, 1 } })

typedef struct {
  int n_vertices;
  double *positions; /* n_vertices x 3, in the template's own frame and unit */
  int n_uvs;
  double *uvs; /* n_uvs x 2, with v upward as in OBJ */

  int n_faces;
  int *face_starts;     /* n_faces + 1: face f has the corners from face_starts[f] on */
  int *corner_vertices; /* by corner */
  int *corner_uvs;      /* by corner; -1 where it has none */
  int *face_materials;  /* by face; -1 where it has none */
  int *face_groups;     /* by face: an index into group_names, or -1 */

  int n_materials;
  PfSurfaceMaterial *materials;
  GStrv group_names; /* named objects or parts; never NULL */

  int n_triangles;       /* the faces, cut into triangles */
  int *triangles;        /* n_triangles x 3 vertices */
  int *triangle_corners; /* n_triangles x 3 corners */
  int *triangle_faces;   /* by triangle */

  int n_tets; /* not 0 where the file held a volume mesh; the faces are then its boundary */
  int *tets;  /* n_tets x 4 vertices, positively oriented */
} PfSurface;

/* A copy owns its names and a reference to the image, until it is cleared. */
PfSurfaceMaterial pf_surface_material_copy (const PfSurfaceMaterial *self);
void pf_surface_material_clear (PfSurfaceMaterial *self);

PfSurface *pf_surface_ref (const PfSurface *self);
void pf_surface_unref (PfSurface *self);

/* A plain triangle surface, from arrays that are copied and trusted. */
PfSurface *pf_surface_new (const double *positions, int n_vertices, const int *triangles,
                           int n_triangles);

/* Has UVs and a colour image. */
gboolean pf_surface_is_textured (const PfSurface *self);

/* Of the vertices in use. @positions stands in for the surface's own, unless it is NULL. */
void pf_surface_get_bounds (const PfSurface *self, const double *positions, double low[3],
                            double high[3]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSurface, pf_surface_unref)
