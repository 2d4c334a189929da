/* Decides what each triangle of a soup is to the solid. @voxels must be the soup's. */
#pragma once

#include "core/mesh/solid/pf-voxels.h"

/* Ignores the specks that lie apart from the rest. Returns how many there were, and counts the
 * separate bodies that remain. */
int pf_soup_ignore_strays (PfSoup *self, const PfVoxels *voxels, int *n_bodies,
                           GCancellable *cancellable);

/* Finds which sides of each triangle face the air. */
void pf_soup_find_roles (PfSoup *self, const PfVoxels *voxels, GCancellable *cancellable);
