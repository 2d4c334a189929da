/* Draws smooth lines, flat shapes and text with OpenGL, in the order given. A place is x and y in
 * logical pixels and a height toward the viewer, as pf_camera_project () gives them. */
#pragma once

#include "render/pf-atlas.h"
#include "render/pf-color.h"

typedef struct PfCanvas PfCanvas;

#define PF_AT(x, y) ((const double[3]){ (x), (y), 0 })
#define PF_IN_FRONT 1e15 /* a height that nothing hides */

typedef struct {
  PfColor fill;
  PfColor outline; /* outside the fill */
  double outline_width;
} PfInk;

/* Both arguments must outlive it. */
PfCanvas *pf_canvas_new (const PfPrograms *programs, PfAtlas *atlas);
void pf_canvas_free (PfCanvas *self);

/* Heights from -@reach to @reach span the depth buffer. */
void pf_canvas_begin (PfCanvas *self, const double size[2], int scale, double reach);

/* Draws what has been gathered. Call it before any other drawing, or change of OpenGL's state. */
void pf_canvas_flush (PfCanvas *self);

/* A rounded box with these half sides, turned clockwise by @angle. */
void pf_canvas_box (PfCanvas *self, const double center[3], double half_width, double half_height,
                    double radius, double angle, PfInk ink);
void pf_canvas_disc (PfCanvas *self, const double center[3], double radius, PfInk ink);
void pf_canvas_line (PfCanvas *self, const double from[3], const double to[3], double width,
                     PfColor color);

/* A line with a dark edge, to stand out on any image. */
void pf_canvas_edged_line (PfCanvas *self, const double from[3], const double to[3], double width,
                           PfColor color);

/* Fills where n triangles (n x 3 x 2) wind around a pixel, once however many do. */
void pf_canvas_fill (PfCanvas *self, const double *triangles, int n, PfColor color);

/* @align_x and @align_y say which part of the text lies at @place: 0 its start, 1 its end. */
void pf_canvas_text (PfCanvas *self, const double place[3], double align_x, double align_y,
                     const char *text, PfFont font, PfColor color);
void pf_canvas_measure (PfCanvas *self, const char *text, PfFont font, double size[2]);

/* A colour with a thin dark outline that is as opaque as it. */
PfInk pf_ink_edged (PfColor color);

/* An outline alone. */
PfInk pf_ink_hollow (PfColor color, double width);
