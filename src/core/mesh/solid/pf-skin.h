/* The sides of a soup's triangles that face the air: what the boundary of the tets must follow. */
#pragma once

#include "core/mesh/solid/pf-soup.h"

typedef struct PfSkin PfSkin;

typedef struct {
  double point[3];
  double normal[3]; /* of unit length, outward */
} PfSkinPoint;

PfSkin *pf_skin_new (const PfSoup *soup);
void pf_skin_free (PfSkin *self);

double pf_skin_get_area (const PfSkin *self);

/* The closest point within @reach at which the skin does not face against the unit @normal. So the
 * far side of a thin wall or of a fissure is passed over. */
gboolean pf_skin_find (const PfSkin *self, const double point[3], const double normal[3],
                       double reach, PfSkinPoint *found);

/* How far the skin must move outward at @place for the wall behind it to be @thickness thick, or
 * inward (a negative amount) for the fissure before it to be @gap wide. */
double pf_skin_get_allowance (const PfSkin *self, const PfSkinPoint *place, double thickness,
                              double gap);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSkin, pf_skin_free)
