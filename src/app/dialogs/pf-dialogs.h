/* The dialogs that need no code of their own, as their rows are bound to actions. */
#pragma once

#include <gtk/gtk.h>

void pf_show_about (GtkWindow *window);
void pf_show_preferences (GtkWindow *window);
void pf_show_advanced_settings (GtkWindow *window);
