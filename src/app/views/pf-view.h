/* The OpenGL area of one view. It is drawn only when its frame has changed. */
#pragma once

#include <gtk/gtk.h>

#include "app/views/pf-stage.h"
#include "render/pf-picture.h"

#define PF_TYPE_VIEW (pf_view_get_type ())
G_DECLARE_FINAL_TYPE (PfView, pf_view, PF, VIEW, GtkGLArea)

PfView *pf_view_new (PfStage *stage, PfViewKind kind);

/* Draws views of the stage, this one or others, as a PNG. */
GBytes *pf_view_dup_picture (PfView *self, const PfTile *tiles, int n, GError **error);
