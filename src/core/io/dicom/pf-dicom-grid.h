/* The regular grid that holds a stack. It comes from positions and orientations alone. A tilted
 * gantry shears it; uneven slices must be resampled onto it. */
#pragma once

#include "core/io/dicom/pf-dicom-stack.h"

typedef enum {
  PF_SLICES_EVEN,    /* each slice of the stack is one of the grid */
  PF_SLICES_MISSING, /* each is one of the grid, which has more */
  PF_SLICES_UNEVEN,
  PF_SLICES_SHIFTED, /* evenly spaced, but not in line */
} PfSliceLayout;

typedef struct {
  int size[3];
  PfTransform to_lps;
  PfSliceLayout layout;
  double gaps[2]; /* the least and the greatest distance between neighbouring slices; mm */
} PfDicomGrid;

PfDicomGrid pf_dicom_grid_find (const PfDicomStack *stack);

/* Where the first pixel of a slice lies in the grid's indices. Rounding errors are removed. */
void pf_dicom_grid_locate (const PfDicomGrid *self, const PfDicomImage *slice, double index[3]);
