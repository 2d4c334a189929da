/* The regular grid that holds a stack of DICOM slices. */
#include "core/io/dicom/pf-dicom-grid.h"

#include "core/math/pf-statistics.h"
#include "core/math/pf-vec3.h"

/* Files round positions, some to a tenth of a millimetre. A slice counts as on the grid within
 * that, but within no less and no more than these shares of a voxel. */
#define ROUNDING_MM 0.1
#define MIN_TOLERANCE 0.02
#define MAX_TOLERANCE 0.2

/* Bounds on resampling: grid slices for each of the stack, and voxels for a grid finer than the
 * stack's usual spacing. */
#define MAX_OVERSAMPLING 6
#define MAX_FINE_VOXELS 1e8

void
pf_dicom_grid_locate (const PfDicomGrid *self, const PfDicomImage *slice, double index[3])
{
  PfTransform to_index = pf_transform_invert (&self->to_lps);

  pf_transform_apply (&to_index, slice->origin, 1, index);
  for (int a = 0; a < 3; a++) {
    double rounding = ROUNDING_MM * pf_vec3_length (to_index.linear + 3 * a);

    if (fabs (index[a] - round (index[a])) <= CLAMP (rounding, MIN_TOLERANCE, MAX_TOLERANCE))
      index[a] = round (index[a]);
  }
}

static void
set_axis (PfDicomGrid *self, int a, const double step[3])
{
  for (int row = 0; row < 3; row++)
    self->to_lps.linear[3 * row + a] = step[row];
}

/* Spans the stack from its first slice to its last in @n_steps. */
static void
divide (PfDicomGrid *self, const PfDicomStack *stack, double n_steps)
{
  double step[3];

  pf_vec3_sub (pf_dicom_stack_get_slice (stack, stack->slices->len - 1)->origin,
               self->to_lps.offset, step);
  pf_vec3_scale (step, 1 / n_steps, step);
  set_axis (self, 2, step);
  self->size[2] = (int) n_steps + 1;
}

/* Whether every slice has a whole index along the axis @a; within the slice, that must be 0. */
static gboolean
is_aligned (const PfDicomGrid *self, const PfDicomStack *stack, int a)
{
  for (guint i = 0; i < stack->slices->len; i++) {
    double index[3];

    pf_dicom_grid_locate (self, pf_dicom_stack_get_slice (stack, i), index);
    if (index[a] != (a == 2 ? round (index[a]) : 0))
      return FALSE;
  }
  return TRUE;
}

/* The distances between neighbouring slices. */
static double *
measure_gaps (const PfDicomStack *stack, const double normal[3])
{
  int n = stack->slices->len - 1;
  double *gaps = g_new (double, n);

  for (int i = 0; i < n; i++)
    gaps[i] = pf_vec3_dot (pf_dicom_stack_get_slice (stack, i + 1)->origin, normal) -
              pf_vec3_dot (pf_dicom_stack_get_slice (stack, i)->origin, normal);
  return gaps;
}

static void
space_slices (PfDicomGrid *self, const PfDicomStack *stack, const double normal[3])
{
  int n = stack->slices->len - 1;
  g_autofree double *gaps = measure_gaps (stack, normal);
  double length = 0, n_steps = 0, most = MAX_OVERSAMPLING * n;
  double affordable = MAX_FINE_VOXELS / MAX (1.0, (double) self->size[0] * self->size[1]);

  self->gaps[0] = pf_quantile (gaps, n, 0);
  self->gaps[1] = pf_quantile (gaps, n, 1);

  /* A gap that skips no slice, even where many do. */
  double usual = pf_quantile (gaps, n, 0.25);
  for (int i = 0; i < n; i++) {
    length += gaps[i];
    n_steps += round (gaps[i] / usual);
  }
  if (round (self->gaps[0] / usual) == 1 && n_steps <= MAX (most, affordable)) {
    divide (self, stack, n_steps);
    self->layout = n_steps == n ? PF_SLICES_EVEN : PF_SLICES_MISSING;
    if (is_aligned (self, stack, 2))
      return;
  }

  /* Half the least gap keeps the slices sharp, where memory allows. */
  most = MIN (most, MAX (affordable, length / usual));
  divide (self, stack, round (MIN (2 * length / self->gaps[0], most)));
  self->layout = PF_SLICES_UNEVEN;
}

PfDicomGrid
pf_dicom_grid_find (const PfDicomStack *stack)
{
  const PfDicomImage *first = pf_dicom_stack_get_slice (stack, 0);
  PfDicomGrid self = { .size = { first->size[0], first->size[1], 1 } };
  double normal[3];

  pf_vec3_copy (first->origin, self.to_lps.offset);
  set_axis (&self, 0, first->axes[0]);
  set_axis (&self, 1, first->axes[1]);
  pf_dicom_image_get_normal (first, normal);
  if (stack->slices->len == 1) {
    pf_vec3_scale (normal, first->thickness > 0 ? first->thickness : 1, normal);
    set_axis (&self, 2, normal);
    return self;
  }

  space_slices (&self, stack, normal);
  if (self.layout == PF_SLICES_EVEN &&
      !(is_aligned (&self, stack, 0) && is_aligned (&self, stack, 1)))
    self.layout = PF_SLICES_SHIFTED;
  return self;
}
