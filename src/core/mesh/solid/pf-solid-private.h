/* What filling a solid needs of it. Lengths are in the soup's frame. */
#pragma once

#include "core/mesh/pf-mesher.h"
#include "core/mesh/solid/pf-skin.h"

struct PfSolid {
  PfSoup *soup;
  PfSkin *skin;
  double volume;
  gint8 *facing;
  GStrv repairs;
};
