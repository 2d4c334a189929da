/* A template's triangles as the mesher sees them: welded, and in a frame that
 * does not depend on the template's pose or unit. */
#pragma once

#include "core/math/pf-transform.h"
#include "core/mesh/pf-surface.h"

/* What a triangle is to the solid. The first four are the set of its sides that face the air. */
typedef enum {
  PF_ROLE_BURIED = 0,
  PF_ROLE_FRONT = 1,
  PF_ROLE_BACK = 2,
  PF_ROLE_SHEET = 3,   /* also the role of a triangle not yet examined */
  PF_ROLE_BARRIER = 4, /* a lid that keeps the air out, but is no material */
  PF_ROLE_IGNORED = 8, /* degenerate, repeated or stray */
} PfRole;

typedef struct {
  int n_vertices;
  double *positions; /* n_vertices x 3 */
  int n_triangles;   /* the template's, in its order, and then any lids on its holes */
  int n_given;
  int *triangles; /* n_triangles x 3 */
  guint8 *roles;  /* by triangle: a PfRole */
  int *mates;     /* n_given x 3, as from pf_pair_edges () */
  PfTransform to_template;
  gboolean leaky; /* much of it is loose patches, which lids cannot close */
  int n_welded, n_repeated, n_holes;
} PfSoup;

/* Returns NULL where the surface has no area. */
PfSoup *pf_soup_new (const PfSurface *surface);
void pf_soup_free (PfSoup *self);

/* Puts the triangles that are not ignored on their principal axes, with a spread of 1. Returns
 * FALSE where they have no area. */
gboolean pf_soup_normalize (PfSoup *self);

/* These return the triangle's area. The normal is of unit length. */
double pf_soup_get_normal (const PfSoup *self, int triangle, double normal[3]);
double pf_soup_get_area (const PfSoup *self, int triangle);

static inline const double *
pf_soup_get_corner (const PfSoup *self, int triangle, int corner)
{
  return self->positions + 3 * self->triangles[3 * triangle + corner];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSoup, pf_soup_free)
