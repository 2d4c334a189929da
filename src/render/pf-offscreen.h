/* An OpenGL context that needs no display. */
#pragma once

#include <glib.h>

typedef struct PfOffscreen PfOffscreen;

/* It is current on the calling thread until it is freed. */
PfOffscreen *pf_offscreen_new (GError **error);
void pf_offscreen_free (PfOffscreen *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfOffscreen, pf_offscreen_free)
