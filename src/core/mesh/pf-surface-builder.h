/* Collects a surface piece by piece from input that is not trusted. Adding never fails: past a
 * limit nothing more is stored, and pf_surface_builder_finish () reports the first fault. */
#pragma once

#include "core/mesh/pf-surface.h"

typedef struct PfSurfaceBuilder PfSurfaceBuilder;

PfSurfaceBuilder *pf_surface_builder_new (void);
void pf_surface_builder_free (PfSurfaceBuilder *self);

/* These return the index of what they added. */
int pf_surface_builder_add_vertex (PfSurfaceBuilder *self, const double position[3]);
int pf_surface_builder_add_uv (PfSurfaceBuilder *self, const double uv[2]);
int pf_surface_builder_add_material (PfSurfaceBuilder *self, const PfSurfaceMaterial *material);

int pf_surface_builder_count_vertices (const PfSurfaceBuilder *self);
int pf_surface_builder_count_uvs (const PfSurfaceBuilder *self);

/* The material (or -1) and the named group (or NULL) of the faces that follow. */
void pf_surface_builder_set_material (PfSurfaceBuilder *self, int material);
void pf_surface_builder_set_group (PfSurfaceBuilder *self, const char *name);

/* A polygon, which may be concave. One of fewer than three corners is left out. @uvs may be NULL,
 * and may hold -1. The vertices may be added later. */
void pf_surface_builder_add_face (PfSurfaceBuilder *self, const int *vertices, const int *uvs,
                                  int n_corners);

/* Forgets the faces so far. */
void pf_surface_builder_drop_faces (PfSurfaceBuilder *self);

/* Gives each corner so far the UV that has its vertex's index, if there are as many of both. */
void pf_surface_builder_pair_uvs (PfSurfaceBuilder *self);

/* Of either orientation. Once there is a tet, the boundary of the tets replaces all faces. */
void pf_surface_builder_add_tet (PfSurfaceBuilder *self, const int vertices[4]);

/* Negates x and y of every vertex at the end, which turns RAS into LPS. */
void pf_surface_builder_set_ras (PfSurfaceBuilder *self);

/* Accepts a cloud of vertices with no face, which is no template. */
void pf_surface_builder_allow_cloud (PfSurfaceBuilder *self);

/* Checks limits, indices and coordinates, and cuts the faces into triangles. Afterwards the builder
 * can only be freed. */
PfSurface *pf_surface_builder_finish (PfSurfaceBuilder *self, GError **error);

/* For readers: refuses counts that a file announces, before memory is taken for them. */
gboolean pf_surface_check_counts (gint64 n_vertices, gint64 n_triangles, gint64 n_tets,
                                  GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSurfaceBuilder, pf_surface_builder_free)
