/* How the programs take memory from the system. */
#pragma once

#include <malloc.h>

/* A fit takes and frees arrays of megabytes at every step. By default the C library hands each
 * back to the kernel, and the page faults then cost a tenth of the fit. Call this first in main. */
static inline void
pf_allocator_keep_pages (void)
{
#ifdef __GLIBC__
  mallopt (M_MMAP_THRESHOLD, 32 << 20);
  mallopt (M_TRIM_THRESHOLD, 128 << 20);
  mallopt (M_TOP_PAD, 16 << 20);
#endif
}
