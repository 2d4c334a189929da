/* Turns the mouse, touchpad and keys of one view into gestures. */
#pragma once

#include <gtk/gtk.h>

#include "app/views/pf-gesture.h"

typedef struct PfViewInput PfViewInput;

/* Adds controllers to @widget, which must not outlive it. @changed is called with the widget when
 * the cues may have changed. A menu is asked for by the action "view.menu", with the pixel and
 * whether it is about points. */
PfViewInput *pf_view_input_new (GtkWidget *widget, PfStage *stage, PfViewKind view,
                                void (*changed) (GtkWidget *widget));
void pf_view_input_free (PfViewInput *self);

/* Adds the cues of the pointer, and sets the cursor. */
void pf_view_input_add_cues (PfViewInput *self, PfCues *cues);

gboolean pf_view_input_is_dragging (const PfViewInput *self);
