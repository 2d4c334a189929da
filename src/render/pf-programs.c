/* The shader programs, built for desktop OpenGL 3.3 or for OpenGL ES 3.0. */
#include "config.h"

#include "render/pf-programs.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#include "pf-shader-resources.h"

static const struct {
  const char *name;
  const char *variant;
} sources[PF_N_PROGRAMS] = {
  [PF_PROGRAM_CANVAS] = { "canvas", "" },
  [PF_PROGRAM_SLICE] = { "slice", "" },
  [PF_PROGRAM_SLICE_RESAMPLED] = { "slice", "#define RESAMPLED\n" },
  [PF_PROGRAM_MESH] = { "mesh", "" },
  [PF_PROGRAM_MESH_TEXTURED] = { "mesh", "#define TEXTURED\n" },
  [PF_PROGRAM_MESH_TETS] = { "mesh", "#define TETS\n" },
  [PF_PROGRAM_MESH_CUT] = { "mesh", "#define CUT\n" },
};

static void
attach_shader (GLuint id, PfProgram program, GLenum stage)
{
  g_autofree char *path = g_strdup_printf (PF_RESOURCES "shaders/%s.%s", sources[program].name,
                                           stage == GL_VERTEX_SHADER ? "vert" : "frag");
  g_autoptr (GBytes) body = g_resource_lookup_data (pf_shader_get_resource (), path, 0, NULL);
  const char *parts[] = {
    epoxy_is_desktop_gl () ? "#version 330 core\n"
                           : "#version 300 es\nprecision highp float;\n"
                             "precision highp sampler2D;\nprecision highp sampler3D;\n",
    sources[program].variant,
    g_bytes_get_data (body, NULL),
  };
  GLuint shader = glCreateShader (stage);

  glShaderSource (shader, G_N_ELEMENTS (parts), parts, NULL);
  glCompileShader (shader);
  glAttachShader (id, shader);
  glDeleteShader (shader);
}

/* Only the link is checked: it fails after any failed compile, and Mesa's cache can report success
 * for a compile that it skipped. */
static gboolean
link_program (GLuint id, PfProgram program, GError **error)
{
  GLint linked = GL_FALSE;
  char log[512] = "";

  attach_shader (id, program, GL_VERTEX_SHADER);
  attach_shader (id, program, GL_FRAGMENT_SHADER);
  glLinkProgram (id);
  glGetProgramiv (id, GL_LINK_STATUS, &linked);
  if (linked)
    return TRUE;

  glGetProgramInfoLog (id, sizeof log, NULL, log);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
               _ ("The graphics driver rejected the shader “%s”: %s"), sources[program].name, log);
  return FALSE;
}

gboolean
pf_programs_init (PfPrograms *self, GError **error)
{
  int version = epoxy_gl_version ();

  *self = (PfPrograms){ 0 };
  if (version < (epoxy_is_desktop_gl () ? 33 : 30)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                 _ ("The graphics driver offers only OpenGL %d.%d."), version / 10, version % 10);
    return FALSE;
  }
  for (PfProgram program = 0; program < PF_N_PROGRAMS; program++) {
    self->ids[program] = glCreateProgram ();
    if (!link_program (self->ids[program], program, error))
      return FALSE;
  }
  return TRUE;
}

void
pf_programs_clear (PfPrograms *self)
{
  for (PfProgram program = 0; program < PF_N_PROGRAMS; program++)
    if (self->ids[program] != 0)
      glDeleteProgram (self->ids[program]);
}

GLuint
pf_programs_use (const PfPrograms *self, PfProgram program)
{
  glUseProgram (self->ids[program]);
  return self->ids[program];
}

void
pf_gl_set_filter (GLenum target, GLint filter)
{
  glTexParameteri (target, GL_TEXTURE_MIN_FILTER, filter);
  glTexParameteri (target, GL_TEXTURE_MAG_FILTER, filter);
}

GLuint
pf_gl_texture_new (GLenum target, GLint filter)
{
  GLuint texture;

  glGenTextures (1, &texture);
  glBindTexture (target, texture);
  pf_gl_set_filter (target, filter);
  glTexParameteri (target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri (target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexParameteri (target, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
  return texture;
}

void
pf_gl_set_attribute (GLuint index, int n, GLenum type, size_t stride, size_t offset)
{
  glEnableVertexAttribArray (index);
  glVertexAttribPointer (index, n, type, type == GL_UNSIGNED_BYTE, (GLsizei) stride,
                         (const void *) offset);
}
