/* One project's window. It lays out the views and panels, and leaves the work to them. */
#include "app/pf-window.h"

#include "app/pf-workspace.h"

struct _PfWindow {
  AdwApplicationWindow parent_instance;

  PfWorkspace *workspace;
};

G_DEFINE_FINAL_TYPE (PfWindow, pf_window, ADW_TYPE_APPLICATION_WINDOW)

static void
pf_window_finalize (GObject *object)
{
  g_object_unref (PF_WINDOW (object)->workspace);
  G_OBJECT_CLASS (pf_window_parent_class)->finalize (object);
}

static void
pf_window_class_init (PfWindowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = pf_window_finalize;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               "/org/plastifit/Plastifit/window.ui");
}

static void
pf_window_init (PfWindow *self)
{
  self->workspace = pf_workspace_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
