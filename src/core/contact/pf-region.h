/* Chooses the tets of an organ that may move. */
#pragma once

#include "core/contact/pf-collide.h"

typedef struct {
  PfTetMesh *mesh; /* those tets, where they were fitted */
  int n_free;      /* its first vertices, which may move; the rest are its border */
  int *originals;  /* by vertex of the region: its index in the organ */
  int *numbers;    /* by vertex of the organ: its index in the region, or -1 */
} PfRegion;

/* The tets within five rings of the triangles whose @contacts (PfContact) overlap. NULL where none
 * does. */
PfRegion *pf_region_new (const PfHull *hull, const GArray *contacts);
void pf_region_free (PfRegion *self);
