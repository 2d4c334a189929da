/* The OpenGL area of one view.
 *
 * Without a graphics card a large mesh takes long to draw. So a 3D view is then drawn as a draft
 * while it changes, and smooth once it is still; and it rests after each drawing, unless the user
 * is dragging in it, so that paging and marking in the slices stay quick. */
#include "config.h"

#include "app/views/pf-view.h"

#include <epoxy/gl.h>
#include <glib/gi18n-lib.h>

#include "app/views/pf-hints.h"
#include "app/views/pf-view-input.h"
#include "render/pf-same.h"

#define SETTLE_MS 300
#define REST_FACTOR 2 /* times as long as the drawing took */
#define MAX_REST_US 400000

struct _PfView {
  GtkGLArea parent_instance;

  PfStage *stage;
  PfViewKind kind;
  PfViewInput *input;
  PfRenderer *renderer; /* NULL until realised, and where OpenGL fails */
  PfFrame drawn;
  gint64 rest_until;
  guint rest_timer, settle_timer;
};

G_DEFINE_FINAL_TYPE (PfView, pf_view, GTK_TYPE_GL_AREA)

static gboolean
is_slow (PfView *self)
{
  return !pf_view_is_slice (self->kind) && pf_renderer_is_software (self->renderer);
}

/* The hint stays out of the slices, unless one of them is all there is. */
static gboolean
carries_hint (PfView *self)
{
  if (pf_stage_get_maximized (self->stage))
    return TRUE;
  return self->kind ==
         (pf_stage_shows (self->stage, PF_VIEW_TEMPLATE) ? PF_VIEW_TEMPLATE : PF_VIEW_3D);
}

static PfFrame
make_frame (PfView *self)
{
  PfFrame frame =
    pf_frame_new (pf_stage_get_scene (self->stage), pf_stage_get_rig (self->stage), self->kind);
  g_autofree char *hint = carries_hint (self) ? pf_hints_dup_next_step (self->stage) : NULL;

  frame.shot.scale = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  frame.shot.draft = self->drawn.shot.draft;
  if (hint != NULL) {
    const char *end; /* a point's long name is cut between letters */

    g_utf8_validate_len (hint, MIN (strlen (hint), sizeof frame.cues.hint - 1), &end);
    g_strlcpy (frame.cues.hint, hint, end - hint + 1);
  }
  pf_view_input_add_cues (self->input, &frame.cues);
  return frame;
}

static gboolean
on_rested (gpointer data)
{
  PF_VIEW (data)->rest_timer = 0;
  gtk_gl_area_queue_render (data);
  return G_SOURCE_REMOVE;
}

static void
refresh (GtkWidget *widget)
{
  PfView *self = PF_VIEW (widget);

  if (self->renderer == NULL || !gtk_widget_get_mapped (widget))
    return;

  PfFrame frame = make_frame (self);
  gint64 rest = self->rest_until - g_get_monotonic_time ();
  if (PF_SAME (frame, self->drawn))
    return;
  if (rest <= 0 || pf_view_input_is_dragging (self->input))
    gtk_gl_area_queue_render (GTK_GL_AREA (self));
  else if (self->rest_timer == 0)
    self->rest_timer = g_timeout_add (rest / 1000, on_rested, self);
}

static gboolean
on_settled (gpointer data)
{
  PfView *self = data;

  if (pf_view_input_is_dragging (self->input) ||
      pf_workspace_get_dragging (pf_stage_get_workspace (self->stage)))
    return G_SOURCE_CONTINUE;
  self->settle_timer = 0;
  self->drawn.shot.draft = FALSE;
  gtk_gl_area_queue_render (data);
  return G_SOURCE_REMOVE;
}

static void
draw_draft (PfView *self, PfFrame *frame)
{
  gint64 start = g_get_monotonic_time ();

  frame->shot.draft = TRUE;
  pf_renderer_draw (self->renderer, pf_stage_get_scene (self->stage), frame);
  glFinish ();

  gint64 end = g_get_monotonic_time ();
  self->rest_until = end + MIN (REST_FACTOR * (end - start), MAX_REST_US);
  g_clear_handle_id (&self->settle_timer, g_source_remove);
  self->settle_timer = g_timeout_add (SETTLE_MS, on_settled, self);
}

static gboolean
pf_view_render (GtkGLArea *area, G_GNUC_UNUSED GdkGLContext *context)
{
  PfView *self = PF_VIEW (area);
  PfFrame frame = make_frame (self);

  if (is_slow (self) && !PF_SAME (frame.shot, self->drawn.shot))
    draw_draft (self, &frame);
  else
    pf_renderer_draw (self->renderer, pf_stage_get_scene (self->stage), &frame);
  if (!g_str_equal (frame.cues.hint, self->drawn.cues.hint))
    gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                    frame.cues.hint, -1);
  self->drawn = frame;
  return TRUE;
}

/* The area shows this in place of its picture. */
static void
show_failure (PfView *self, const GError *cause)
{
  g_autoptr (GError) error = g_error_new (
    cause->domain, cause->code,
    _ ("This view needs OpenGL 3.3 or OpenGL ES 3.0, which is not available.\n%s"), cause->message);

  gtk_gl_area_set_error (GTK_GL_AREA (self), error);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  error->message, -1);
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
}

static GdkGLContext *
try_context (GdkSurface *surface, GdkGLAPI api, GError **error)
{
  g_autoptr (GdkGLContext) context = gdk_surface_create_gl_context (surface, error);

  if (context == NULL)
    return NULL;
  gdk_gl_context_set_allowed_apis (context, api);
  gdk_gl_context_set_required_version (context, 3, api == GDK_GL_API_GL ? 3 : 0);
  return gdk_gl_context_realize (context, error) ? g_steal_pointer (&context) : NULL;
}

static GdkGLContext *
pf_view_create_context (GtkGLArea *area)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (area)));
  g_autoptr (GError) error = NULL;
  GdkGLContext *context = try_context (surface, GDK_GL_API_GL, &error);

  if (context == NULL)
    context = try_context (surface, GDK_GL_API_GLES, NULL);
  if (context == NULL)
    show_failure (PF_VIEW (area), error);
  return context;
}

static void
pf_view_realize (GtkWidget *widget)
{
  PfView *self = PF_VIEW (widget);
  g_autoptr (GError) error = NULL;

  GTK_WIDGET_CLASS (pf_view_parent_class)->realize (widget);
  if (gtk_gl_area_get_error (GTK_GL_AREA (self)) != NULL)
    return;
  gtk_gl_area_make_current (GTK_GL_AREA (self));
  self->renderer = pf_stage_new_renderer (self->stage, &error);
  if (self->renderer == NULL)
    show_failure (self, error);
}

static void
pf_view_unrealize (GtkWidget *widget)
{
  PfView *self = PF_VIEW (widget);

  g_clear_handle_id (&self->rest_timer, g_source_remove);
  g_clear_handle_id (&self->settle_timer, g_source_remove);
  if (self->renderer != NULL) {
    gtk_gl_area_make_current (GTK_GL_AREA (self));
    pf_stage_free_renderer (self->stage, g_steal_pointer (&self->renderer));
  }
  GTK_WIDGET_CLASS (pf_view_parent_class)->unrealize (widget);
}

static void
pf_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  PfView *self = PF_VIEW (widget);

  pf_stage_set_view_size (self->stage, self->kind, width, height);
  GTK_WIDGET_CLASS (pf_view_parent_class)->size_allocate (widget, width, height, baseline);
}

static void
pf_view_finalize (GObject *object)
{
  PfView *self = PF_VIEW (object);
  PfViewInput *input = self->input;
  PfStage *stage = self->stage;

  /* The parent removes the controllers, which may still call on both. */
  G_OBJECT_CLASS (pf_view_parent_class)->finalize (object);
  pf_view_input_free (input);
  g_object_unref (stage);
}

static void
pf_view_class_init (PfViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = pf_view_finalize;
  widget_class->realize = pf_view_realize;
  widget_class->unrealize = pf_view_unrealize;
  widget_class->size_allocate = pf_view_size_allocate;
  GTK_GL_AREA_CLASS (klass)->create_context = pf_view_create_context;
  GTK_GL_AREA_CLASS (klass)->render = pf_view_render;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  gtk_widget_class_set_css_name (widget_class, "view");
}

static void
pf_view_init (PfView *self)
{
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
}

PfView *
pf_view_new (PfStage *stage, PfViewKind kind)
{
  static const char *const labels[PF_N_VIEWS] = {
    N_ ("Axial view"), N_ ("Coronal view"),  N_ ("Sagittal view"),
    N_ ("3D view"),    N_ ("Template view"),
  };
  PfView *self = g_object_new (PF_TYPE_VIEW, NULL);

  self->stage = g_object_ref (stage);
  self->kind = kind;
  self->input = pf_view_input_new (GTK_WIDGET (self), stage, kind, refresh);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ (labels[kind]), -1);
  g_signal_connect_object (stage, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  return self;
}

GBytes *
pf_view_dup_picture (PfView *self, const PfTile *tiles, int n, GError **error)
{
  if (self->renderer == NULL) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("The views show nothing to make a picture of."));
    return NULL;
  }
  gtk_gl_area_make_current (GTK_GL_AREA (self));
  return pf_picture_draw (self->renderer, pf_stage_get_scene (self->stage),
                          pf_stage_get_rig (self->stage), tiles, n,
                          gtk_widget_get_scale_factor (GTK_WIDGET (self)), error);
}
