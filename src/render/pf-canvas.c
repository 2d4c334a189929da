/* Draws smooth lines, flat shapes and text with OpenGL. Each is a quad, and all go in one call. */
#include "render/pf-canvas.h"

#include "core/math/pf-box.h"

#define TEXT_RADIUS (-1)
#define EDGE_OPACITY 0.75

typedef struct {
  float position[3];
  float corner[2]; /* from the middle of the box, or a place in the atlas */
  float form[4];   /* half width, half height, corner radius or TEXT_RADIUS, outline width */
  PfColor fill, outline;
} Vertex;

struct PfCanvas {
  const PfPrograms *programs;
  PfAtlas *atlas;
  GLuint vertex_array, buffer;
  GArray *vertices;
  float to_clip[3];
  int scale;
};

PfCanvas *
pf_canvas_new (const PfPrograms *programs, PfAtlas *atlas)
{
  PfCanvas *self = g_new0 (PfCanvas, 1);

  self->programs = programs;
  self->atlas = atlas;
  self->vertices = g_array_new (FALSE, FALSE, sizeof (Vertex));
  glGenVertexArrays (1, &self->vertex_array);
  glGenBuffers (1, &self->buffer);
  glBindVertexArray (self->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, self->buffer);
  pf_gl_set_attribute (0, 3, GL_FLOAT, sizeof (Vertex), offsetof (Vertex, position));
  pf_gl_set_attribute (1, 2, GL_FLOAT, sizeof (Vertex), offsetof (Vertex, corner));
  pf_gl_set_attribute (2, 4, GL_FLOAT, sizeof (Vertex), offsetof (Vertex, form));
  pf_gl_set_attribute (3, 4, GL_UNSIGNED_BYTE, sizeof (Vertex), offsetof (Vertex, fill));
  pf_gl_set_attribute (4, 4, GL_UNSIGNED_BYTE, sizeof (Vertex), offsetof (Vertex, outline));
  glBindVertexArray (0);
  return self;
}

void
pf_canvas_free (PfCanvas *self)
{
  if (self == NULL)
    return;
  glDeleteVertexArrays (1, &self->vertex_array);
  glDeleteBuffers (1, &self->buffer);
  g_array_unref (self->vertices);
  g_free (self);
}

void
pf_canvas_begin (PfCanvas *self, const double size[2], int scale, double reach)
{
  self->to_clip[0] = 2 / size[0];
  self->to_clip[1] = -2 / size[1];
  self->to_clip[2] = -1 / reach;
  self->scale = scale;
}

void
pf_canvas_flush (PfCanvas *self)
{
  GLint previous;

  if (self->vertices->len == 0)
    return;

  GLuint program = pf_programs_use (self->programs, PF_PROGRAM_CANVAS);
  glUniform3fv (glGetUniformLocation (program, "to_clip"), 1, self->to_clip);
  glUniform1f (glGetUniformLocation (program, "scale"), self->scale);
  pf_atlas_bind (self->atlas);
  glGetIntegerv (GL_VERTEX_ARRAY_BINDING, &previous);
  glBindVertexArray (self->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, self->buffer);
  glBufferData (GL_ARRAY_BUFFER, self->vertices->len * sizeof (Vertex), self->vertices->data,
                GL_STREAM_DRAW);
  glDrawArrays (GL_TRIANGLES, 0, self->vertices->len);
  glBindVertexArray (previous);
  g_array_set_size (self->vertices, 0);
}

/* The corners are in the order of reading: top left, top right, bottom left, bottom right. */
static void
add_quad (PfCanvas *self, const Vertex corners[4])
{
  g_array_append_vals (self->vertices, corners, 3);
  g_array_append_vals (self->vertices, corners + 1, 3);
}

/* @axis is the box's own x direction, with the rise in height for each pixel along it. */
static void
add_box (PfCanvas *self, const double center[3], const double axis[3], const double half[2],
         double radius, PfInk ink)
{
  Vertex corners[4];

  for (int i = 0; i < 4; i++) {
    double x = (i % 2 == 0 ? -1 : 1) * (half[0] + ink.outline_width + 0.5);
    double y = (i < 2 ? -1 : 1) * (half[1] + ink.outline_width + 0.5);

    corners[i] = (Vertex){
      { center[0] + x * axis[0] - y * axis[1], center[1] + x * axis[1] + y * axis[0],
        center[2] + x * axis[2] },
      { x, y },
      { half[0], half[1], radius, ink.outline_width },
      ink.fill,
      ink.outline,
    };
  }
  add_quad (self, corners);
}

void
pf_canvas_box (PfCanvas *self, const double center[3], double half_width, double half_height,
               double radius, double angle, PfInk ink)
{
  add_box (self, center, PF_AT (cos (angle), sin (angle)), PF_AT (half_width, half_height), radius,
           ink);
}

void
pf_canvas_disc (PfCanvas *self, const double center[3], double radius, PfInk ink)
{
  add_box (self, center, PF_AT (1, 0), PF_AT (radius, radius), radius, ink);
}

static void
add_line (PfCanvas *self, const double from[3], const double to[3], double width, PfInk ink)
{
  double center[3], axis[3];

  pf_vec3_sub (to, from, axis);
  pf_vec3_add_scaled (from, 0.5, axis, center);

  double length = hypot (axis[0], axis[1]);
  if (length < 1e-3)
    return;
  pf_vec3_scale (axis, 1 / length, axis);
  add_box (self, center, axis, PF_AT ((length + width) / 2, width / 2), width / 2, ink);
}

void
pf_canvas_line (PfCanvas *self, const double from[3], const double to[3], double width,
                PfColor color)
{
  add_line (self, from, to, width, (PfInk){ .fill = color });
}

void
pf_canvas_edged_line (PfCanvas *self, const double from[3], const double to[3], double width,
                      PfColor color)
{
  add_line (self, from, to, width, pf_ink_edged (color));
}

/* Counts windings in the stencil buffer, then paints where the count is not 0 and clears it. */
void
pf_canvas_fill (PfCanvas *self, const double *triangles, int n, PfColor color)
{
  PfBox box = pf_box_empty ();
  double center[3];

  if (n == 0)
    return;
  pf_canvas_flush (self);
  for (const double *at = triangles; at < triangles + 6 * n; at += 2) {
    const Vertex vertex = { .position = { at[0], at[1] } };

    g_array_append_val (self->vertices, vertex);
    pf_box_add_point (&box, PF_AT (at[0], at[1]));
  }

  glEnable (GL_STENCIL_TEST);
  glColorMask (GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glStencilFunc (GL_ALWAYS, 0, 0xff);
  glStencilOpSeparate (GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR_WRAP);
  glStencilOpSeparate (GL_BACK, GL_KEEP, GL_KEEP, GL_DECR_WRAP);
  pf_canvas_flush (self);

  glColorMask (GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glStencilFunc (GL_NOTEQUAL, 0, 0xff);
  glStencilOp (GL_KEEP, GL_KEEP, GL_ZERO);
  pf_box_get_center (&box, center);
  pf_canvas_box (self, center, box.high[0] - center[0] + 1, box.high[1] - center[1] + 1, 0, 0,
                 (PfInk){ .fill = color });
  pf_canvas_flush (self);
  glDisable (GL_STENCIL_TEST);
}

static const PfAtlasEntry *
find_text (PfCanvas *self, const char *text, PfFont font)
{
  const PfAtlasEntry *entry = pf_atlas_find (self->atlas, text, font, self->scale);

  if (entry != NULL)
    return entry;
  pf_canvas_flush (self);
  pf_atlas_reset (self->atlas);
  return pf_atlas_find (self->atlas, text, font, self->scale);
}

void
pf_canvas_text (PfCanvas *self, const double place[3], double align_x, double align_y,
                const char *text, PfFont font, PfColor color)
{
  const PfAtlasEntry *entry = find_text (self, text, font);
  PfInk ink = pf_ink_edged (color);
  Vertex corners[4];

  /* Texels fall on whole device pixels, which keeps the letters sharp. */
  double left = round (place[0] * self->scale - align_x * entry->width);
  double top = round (place[1] * self->scale - align_y * entry->height);
  for (int i = 0; i < 4; i++) {
    double x = i % 2 == 0 ? 0 : entry->width, y = i < 2 ? 0 : entry->height;

    corners[i] = (Vertex){
      { (left + x) / self->scale, (top + y) / self->scale, place[2] },
      { (entry->x + x) / PF_ATLAS_SIZE, (entry->y + y) / PF_ATLAS_SIZE },
      { 0, 0, TEXT_RADIUS, 0 },
      ink.fill,
      ink.outline,
    };
  }
  add_quad (self, corners);
}

void
pf_canvas_measure (PfCanvas *self, const char *text, PfFont font, double size[2])
{
  const PfAtlasEntry *entry = find_text (self, text, font);

  size[0] = (double) entry->width / self->scale;
  size[1] = (double) entry->height / self->scale;
}

PfInk
pf_ink_edged (PfColor color)
{
  return (PfInk){ color, pf_color_fade (PF_COLOR_SHADOW, EDGE_OPACITY * color.alpha / 255), 1 };
}

PfInk
pf_ink_hollow (PfColor color, double width)
{
  return (PfInk){ .outline = color, .outline_width = width };
}
