/* The shader programs, built for desktop OpenGL 3.3 or for OpenGL ES 3.0. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

typedef enum {
  PF_PROGRAM_CANVAS,
  PF_PROGRAM_SLICE,
  PF_PROGRAM_SLICE_RESAMPLED,
  PF_PROGRAM_MESH,
  PF_PROGRAM_MESH_TEXTURED,
  PF_PROGRAM_MESH_TETS,
  PF_PROGRAM_MESH_CUT,
  PF_N_PROGRAMS,
} PfProgram;

typedef struct {
  GLuint ids[PF_N_PROGRAMS];
} PfPrograms;

/* Fails where the current context is too old, or rejects a shader. Clear it either way. */
gboolean pf_programs_init (PfPrograms *self, GError **error);
void pf_programs_clear (PfPrograms *self);

/* Makes a program current, and returns its id. */
GLuint pf_programs_use (const PfPrograms *self, PfProgram program);

/* Makes a texture that is clamped at its edges, and leaves it bound to @target. */
GLuint pf_gl_texture_new (GLenum target, GLint filter);
void pf_gl_set_filter (GLenum target, GLint filter);

/* Feeds an attribute from the bound buffer. Bytes are scaled to run from 0 to 1. */
void pf_gl_set_attribute (GLuint index, int n, GLenum type, size_t stride, size_t offset);
