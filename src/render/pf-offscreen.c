/* An OpenGL context that needs no display, from EGL's surfaceless platform. */
#include "config.h"

#include "render/pf-offscreen.h"

#include <epoxy/egl.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>

struct PfOffscreen {
  EGLDisplay display;
  EGLContext context;
};

/* Desktop OpenGL 3.3 where there is that, and otherwise OpenGL ES 3. */
static EGLContext
create_context (EGLDisplay display)
{
  static const EGLint desktop[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                    EGL_NONE };
  static const EGLint embedded[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE };
  EGLContext context = EGL_NO_CONTEXT;

  if (eglBindAPI (EGL_OPENGL_API))
    context = eglCreateContext (display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, desktop);
  if (context == EGL_NO_CONTEXT && eglBindAPI (EGL_OPENGL_ES_API))
    context = eglCreateContext (display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, embedded);
  return context;
}

/* libepoxy aborts on a function that is missing, so each is asked for first. The core
 * eglGetPlatformDisplay () counts as missing until there is a display. */
static gboolean
open_context (PfOffscreen *self)
{
  if (!epoxy_has_egl () ||
      !epoxy_has_egl_extension (EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
    return FALSE;
  self->display = eglGetPlatformDisplayEXT (EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  if (!eglInitialize (self->display, NULL, NULL))
    return FALSE;
  self->context = create_context (self->display);
  return self->context != EGL_NO_CONTEXT &&
         eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, self->context);
}

PfOffscreen *
pf_offscreen_new (GError **error)
{
  g_autoptr (PfOffscreen) self = g_new0 (PfOffscreen, 1);

  if (open_context (self))
    return g_steal_pointer (&self);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                       _ ("No picture can be drawn, as there is no usable OpenGL. Install Mesa’s "
                          "EGL library and drivers."));
  return NULL;
}

/* The display stays initialised: there is one in the process, and another thread may be on it. */
void
pf_offscreen_free (PfOffscreen *self)
{
  if (self == NULL)
    return;
  if (self->context != EGL_NO_CONTEXT) {
    eglMakeCurrent (self->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext (self->display, self->context);
  }
  g_free (self);
}
