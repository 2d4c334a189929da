/* Finds where the probes of one hull are inside another, or close to it. */
#pragma once

#include "core/contact/pf-hull.h"

/* One hull's side of a contact: its @spot must move by @push along the unit @normal. A negative
 * push is the room that it has left. */
typedef struct {
  int hull;
  PfSpot spot;
  int triangle; /* on which the spot lies, or nearest */
  double normal[3];
  double push;  /* mm */
  double depth; /* of the overlap there, mm; 0 where there is none */
  double area;  /* square mm */
} PfContact;

/* Appends the contacts of the probes of hulls[index] with the other n hulls, some of which may be
 * NULL. Each side that can yield gets one, and they share the way. */
void pf_collide (PfHull *const *hulls, int n, int index, GArray *contacts,
                 GCancellable *cancellable);
