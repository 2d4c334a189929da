/* Runs TetGen as a child process, so that its crashes are not ours. */
#pragma once

#include <gio/gio.h>

#include "core/mesh/pf-tet-mesh.h"

/* Fills closed triangles (n_triangles x 3) with tets, on the given points (n_points x 3) that lie
 * on or in them. The triangles are kept whole. Gives up after @seconds.
 *
 * Fails with PF_ERROR_MESHING where other input might succeed, and otherwise with G_IO_ERROR:
 * TetGen is missing or hangs, its files cannot be written, or the work was cancelled. */
PfTetMesh *pf_tetgen_fill (const double *points, int n_points, const int *triangles,
                           int n_triangles, double seconds, GCancellable *cancellable,
                           GError **error);
