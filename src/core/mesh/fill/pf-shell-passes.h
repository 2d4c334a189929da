/* The passes of isotropic remeshing, each over the whole shell. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/fill/pf-shell.h"

/* Collapses the edges that are shorter than @share of their size, and closes tunnels that have
 * become too narrow for that. The shell is compact afterwards. */
void pf_shell_collapse_short (PfShell *self, double share, GCancellable *cancellable);

void pf_shell_split_long (PfShell *self);

/* Flips edges where that makes the triangles rounder, but keeps ridges. */
void pf_shell_flip_skinny (PfShell *self, GCancellable *cancellable);

/* Evens out the vertices along the surface, and along ridges. */
void pf_shell_relax (PfShell *self, GCancellable *cancellable);

/* Sets the vertices' sizes: @size where the shell is flat, and less where it is curved. */
void pf_shell_grade (PfShell *self, double size);
