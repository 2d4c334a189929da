/* The strip of tools and display menus beside the views. */
#include "app/panels/pf-tool-bar.h"

#include "config.h"

struct _PfToolBar {
  AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE (PfToolBar, pf_tool_bar, ADW_TYPE_BIN)

static void
pf_tool_bar_class_init (PfToolBarClass *klass)
{
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               PF_RESOURCES "tool-bar.ui");
}

static void
pf_tool_bar_init (PfToolBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
