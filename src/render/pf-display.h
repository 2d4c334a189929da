/* How a scene is drawn. */
#pragma once

#include <glib.h>

typedef enum {
  PF_SURFACE_TEXTURED,
  PF_SURFACE_SHADED,
  PF_SURFACE_WIREFRAME,
  PF_SURFACE_TRANSLUCENT,
  PF_SURFACE_TETS,
} PfSurfaceStyle;

typedef enum {
  PF_FIELD_NONE,
  PF_FIELD_STRETCH, /* the largest principal plastic stretch */
  PF_FIELD_ANISOTROPY,
  PF_FIELD_VOLUME_CHANGE,
  PF_FIELD_ELASTIC_STRAIN,
  PF_FIELD_DISPLACEMENT,
  PF_FIELD_QUALITY,
  PF_FIELD_UNCERTAINTY,
  PF_FIELD_DISTANCE, /* to the reference */
} PfField;

typedef struct {
  double window[2]; /* the scan's values that are drawn black and white */
  gboolean smooth;  /* otherwise the nearest voxel */
  gboolean crosshair;
  gboolean start_contour; /* of the template before the fit */
  gboolean fill_contours;
  gboolean uncertainty_band;
  gboolean overlaps;     /* highlight where organs lie inside each other */
  gboolean slice_planes; /* in 3D */
  gboolean clip;         /* cut the organs open in 3D, to show their tets */
  PfSurfaceStyle style;
  PfField field;
} PfDisplay;

PfDisplay pf_display_default (void);
