/* The tets of one organ that give way to its contacts: an elastic body, at rest where it was
 * fitted, and held along its border with the tets that stay. */
#pragma once

#include "core/contact/pf-collide.h"

typedef struct PfPatch PfPatch;

/* The tets within five rings of the triangles whose @contacts (PfContact) overlap. NULL where none
 * does. The hull must outlive it. */
PfPatch *pf_patch_new (PfHull *hull, const GArray *contacts);
void pf_patch_free (PfPatch *self);

/* Moves the patch, and its hull with it, toward the balance between its elasticity and the
 * @contacts. @firmness is their pressure over the shear modulus, for a push of one tet's size. */
void pf_patch_yield (PfPatch *self, const GArray *contacts, double firmness,
                     GCancellable *cancellable);

/* Of all the organ's tet vertices (n_vertices x 3); exactly zero outside the patch. */
const double *pf_patch_get_displacements (const PfPatch *self);
