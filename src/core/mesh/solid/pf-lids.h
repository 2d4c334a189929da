/* Closes the holes of a soup with lids like soap films. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/solid/pf-soup.h"

/* Appends the lids' triangles as barriers, and sets n_holes and leaky. */
void pf_soup_cover_holes (PfSoup *self, GCancellable *cancellable);
