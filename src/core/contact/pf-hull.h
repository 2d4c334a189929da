/* The outer surface of one organ during a contact solve, and the points on it that feel contact. */
#pragma once

#include "core/contact/pf-overlap.h"
#include "core/mesh/pf-bvh.h"
#include "core/mesh/pf-embedding.h"

/* A blend of three riders. */
typedef struct {
  int riders[3];
  double weights[3];
} PfSpot;

typedef struct {
  PfSpot spot;
  int triangle;  /* the one it lies on or nearest */
  double height; /* of the spot above that triangle, mm */
} PfProbe;

/* Riders are the points that move with the tets: the surface's vertices, and then the tets' own. */
typedef struct {
  PfPlacedOrgan organ;
  double size; /* the mean edge of its tets, mm; 0 for a rigid organ */
  int n_riders;
  double *rest, *positions; /* n_riders x 3: as fitted, and now */
  PfAnchor *anchors;        /* by rider; NULL for a rigid organ */
  int n_triangles;
  int *triangles;  /* n_triangles x 3 riders: those that face the air, turned outward */
  double *normals; /* n_triangles x 3 */
  PfBvh *bvh;
  PfBounds bounds;
  GArray *probes;    /* PfProbe */
  double probe_area; /* the surface that each stands for, square mm */
} PfHull;

/* The probes lie about @spacing apart. */
PfHull *pf_hull_new (const PfPlacedOrgan *organ, double spacing, GCancellable *cancellable,
                     GError **error);
void pf_hull_free (PfHull *self);

/* Moves the riders by the @displacements of the tets' vertices from where they were fitted. */
void pf_hull_move (PfHull *self, const double *displacements);

static inline gboolean
pf_hull_is_rigid (const PfHull *self)
{
  return self->anchors == NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfHull, pf_hull_free)
