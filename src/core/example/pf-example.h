/* The built-in example: a generated CT of an abdomen, a kidney template that differs strongly from
 * the patient's, and points as a user would click them. It is the same on every call. */
#pragma once

#include "core/mesh/pf-surface.h"
#include "core/pf-point.h"
#include "core/scan/pf-scan.h"

typedef struct {
  const char *name;   /* of the organ, translated */
  PfScan *scan;       /* its path is NULL */
  PfSurface *surface; /* the template: textured, in its own frame */
  GArray *points;     /* PfPoint: the landmarks, then the markers */
  PfSurface *truth;   /* the patient's organ in the scan, for measuring a fit */
} PfExample;

PfExample *pf_example_new (void);
void pf_example_free (PfExample *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfExample, pf_example_free)
