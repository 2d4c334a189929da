/* A fault that spoils the work until it is mended, with the button that mends it. */
#include "app/panels/pf-notice-bar.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/project/pf-convert-space.h"
#include "core/project/pf-open.h"

struct _PfNoticeBar {
  AdwBin parent_instance;

  PfWorkbench *bench;
  gboolean dismissed; /* until the fault is gone */
  GtkInfoBar *bar;
  GtkLabel *text;
  GtkWidget *locate, *convert;
};

G_DEFINE_FINAL_TYPE (PfNoticeBar, pf_notice_bar, ADW_TYPE_BIN)

static void
refresh (PfNoticeBar *self)
{
  const PfProject *project = pf_workbench_get_project (self->bench);
  const PfOrgan *organ = pf_workbench_get_organ (self->bench);
  gboolean missing =
    project->scan == NULL && project->scan_path != NULL && !pf_opener_is_busy (self->bench->opener);
  g_autofree char *text = NULL;

  /* The bar would move the views under the pointer. */
  if (pf_workspace_get_dragging (self->bench->workspace))
    return;
  if (missing)
    text = g_strdup (_ ("This project’s scan is not loaded."));
  else if (project->scan != NULL && organ != NULL)
    text = pf_organ_dup_space_warning (organ, project->scan);

  self->dismissed = self->dismissed && text != NULL;
  gtk_widget_set_visible (GTK_WIDGET (self->bar), text != NULL && !self->dismissed);
  if (text == NULL)
    return;
  gtk_label_set_label (self->text, text);
  gtk_widget_set_visible (self->locate, missing);
  gtk_widget_set_visible (self->convert, !missing && pf_organ_seems_ras (organ, project->scan));
}

static void
dismiss (PfNoticeBar *self)
{
  self->dismissed = TRUE;
  refresh (self);
}

static void
pf_notice_bar_class_init (PfNoticeBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, PF_RESOURCES "notice-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, PfNoticeBar, bar);
  gtk_widget_class_bind_template_child (widget_class, PfNoticeBar, text);
  gtk_widget_class_bind_template_child (widget_class, PfNoticeBar, locate);
  gtk_widget_class_bind_template_child (widget_class, PfNoticeBar, convert);
}

static void
pf_notice_bar_init (PfNoticeBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_swapped (self->bar, "response", G_CALLBACK (dismiss), self);
}

void
pf_notice_bar_bind (PfNoticeBar *self, PfWorkbench *bench)
{
  self->bench = bench;
  g_signal_connect_object (bench->opener, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  pf_workspace_watch (bench->workspace, "project-changed selection-changed drag-changed",
                      G_CALLBACK (refresh), self);
}
