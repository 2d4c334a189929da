/* The dialogs that need no code of their own. */
#include "app/dialogs/pf-dialogs.h"

#include "config.h"

#include <adwaita.h>

static GtkWindow *
new_dialog (GtkWindow *window, const char *resource)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (resource);
  GtkWindow *dialog = GTK_WINDOW (gtk_builder_get_object (builder, "dialog"));

  gtk_window_set_transient_for (dialog, window);
  gtk_window_set_destroy_with_parent (dialog, TRUE);
  gtk_window_set_modal (dialog, TRUE);
  gtk_widget_insert_action_group (GTK_WIDGET (dialog), "win", G_ACTION_GROUP (window));
  return dialog;
}

void
pf_show_about (GtkWindow *window)
{
  GtkWindow *dialog = new_dialog (window, PF_RESOURCES "about.ui");

  adw_about_window_set_version (ADW_ABOUT_WINDOW (dialog), PF_VERSION);
  gtk_window_present (dialog);
}

void
pf_show_preferences (GtkWindow *window)
{
  gtk_window_present (new_dialog (window, PF_RESOURCES "preferences.ui"));
}

void
pf_show_advanced_settings (GtkWindow *window)
{
  gtk_window_present (new_dialog (window, PF_RESOURCES "advanced.ui"));
}
