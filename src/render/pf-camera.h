/* A parallel projection, for slices and 3D alike. Pixels are logical ones, counted from the view's
 * top left corner. A slice lies in the plane through the centre. */
#pragma once

#include <glib.h>

#include "core/math/pf-box.h"

typedef struct {
  double center[3];
  double right[3], up[3], toward[3]; /* unit vectors; toward points at the viewer */
  double field[2];                   /* the width and height that stay in sight at any size */
  double size[2];                    /* of the view, in pixels */
} PfCamera;

void pf_camera_look (PfCamera *self, const double right[3], const double up[3]);

/* Centres on @box, and zooms so that it fills @share of the view. */
void pf_camera_frame (PfCamera *self, const PfBox *box, double share);

/* The length of a pixel. */
double pf_camera_get_pixel (const PfCamera *self);

/* Gives x and y in pixels, and the height over the plane toward the viewer as a length. */
void pf_camera_project (const PfCamera *self, const double point[3], double out[3]);

/* The point of the plane under a pixel. */
void pf_camera_unproject (const PfCamera *self, const double pixel[2], double out[3]);

/* The vector in the plane that spans dx and dy pixels. */
void pf_camera_span (const PfCamera *self, double dx, double dy, double out[3]);

/* How far @box reaches from the plane, on either side. */
double pf_camera_get_reach (const PfCamera *self, const PfBox *box);

/* Moves the plane, along its normal, to pass through @point. */
void pf_camera_pass_through (PfCamera *self, const double point[3]);

/* Moves the picture by this many pixels. */
void pf_camera_pan (PfCamera *self, double dx, double dy);

/* Magnifies by @factor, and keeps what is under @pixel there. */
void pf_camera_zoom (PfCamera *self, double factor, const double pixel[2]);

/* Turns about an axis @w through @pivot, by the angle |w|. */
void pf_camera_turn (PfCamera *self, const double w[3], const double pivot[3]);

/* Turns the picture about its centre, as if its near side were dragged by this many pixels. */
void pf_camera_orbit (PfCamera *self, double dx, double dy);
