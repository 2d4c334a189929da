/* Tells whether something drawn from a value is still good. Values are compared bit by bit: where
 * equal ones differ in their padding or in the sign of a zero, that costs one needless drawing. */
#pragma once

#include <stdbool.h>
#include <string.h>

static inline bool
pf_same_bytes (const void *a, const void *b, size_t size)
{
  return memcmp (a, b, size) == 0;
}

#define PF_SAME(a, b) pf_same_bytes (&(a), &(b), sizeof (a))
