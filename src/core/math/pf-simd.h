/* Kernels that work on several vectors at once, and run with the widest instructions that the
 * processor has. */
#pragma once

#include <glib.h>

/* A block holds this many vectors, interleaved: entry i of vector k is at i * PF_LANES + k. */
#define PF_LANES 8

/* One entry of each vector of a block. */
typedef double PfLanes
  __attribute__ ((vector_size (PF_LANES * sizeof (double)), aligned (8), may_alias));

/* A block of n zeros, aligned to cache lines. */
static inline PfLanes *
pf_lanes_new (gsize n)
{
  return g_aligned_alloc0 (n, sizeof (PfLanes), sizeof (PfLanes));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfLanes, g_aligned_free)

/* Compiles a function for three generations of x86-64; the loader picks one. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&                 \
  !defined(__SANITIZE_ADDRESS__)
#define PF_KERNEL                                                                                  \
  __attribute__ ((flatten, target_clones ("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define PF_KERNEL
#endif

/* Before a short loop of known length in a macro, where a pragma cannot stand. */
#define PF_UNROLL _Pragma ("GCC unroll 24")
