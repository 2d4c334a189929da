/* The anatomy of the example's patient (LPS, mm), as shapes to paint over each other. Values are
 * Hounsfield units, as after an injection of contrast agent. */
#pragma once

#include <glib.h>
#include <math.h>

#define PF_HU_AIR (-1000)
#define PF_HU_FAT (-98)
#define PF_HU_MUSCLE 52

/* An ellipsoid, swept along a line. */
typedef struct {
  double center[3];
  double sweep[3];
  double radii[3];
  double value;
  double wall, wall_value; /* the thickness of an outer layer, or 0 */
} PfBlob;

typedef enum {
  PF_LAYER_ORGANS,  /* lie under the body's wall */
  PF_LAYER_OUTSIDE, /* muscles, bones and large vessels, which lie over it */
} PfAbdomenLayer;

/* A GArray of PfBlob, in the order of painting. */
GArray *pf_abdomen_list_blobs (PfAbdomenLayer layer);

/* The half width and half depth of the abdominal cavity at the height @z. */
void pf_abdomen_get_cavity (double z, double radii[2]);

/* 1 on the cavity's outline, a rounded box, for a place given in shares of those two. */
static inline double
pf_abdomen_measure_radius (double x, double y)
{
  double squared = x * x + y * y;

  return sqrt (squared - 0.45 * x * x * y * y / squared);
}
