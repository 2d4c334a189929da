/* A dense Cholesky factorisation in tiles, so that threads share it and it can be cancelled. For
 * thousands of markers, one call to LAPACK would take many seconds. */
#pragma once

#include <gio/gio.h>

/* As pf_dense_factor (), with the same result for any number of threads. Also returns FALSE when
 * cancelled. */
gboolean pf_tiled_cholesky_factor (double *a, int n, int threads, GCancellable *cancellable);
