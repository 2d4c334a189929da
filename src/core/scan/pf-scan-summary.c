/* What is worked out once from all of a scan's voxels: range, automatic window and fingerprint. */
#include "config.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <zlib.h>

#include "core/math/pf-simd.h"
#include "core/math/pf-statistics.h"
#include "core/scan/pf-scan.h"

#define N_WINDOW_SAMPLES 20000
#define WINDOW_TAIL 0.005 /* the share of voxels that the window leaves out at each end */
#define FINGERPRINT_DIGITS 32

/* Defines a function that widens a range to hold n voxels. */
#define DEFINE_WIDEN_RANGE(name, Type, lowest, highest)                                            \
  PF_KERNEL static void name (const void *data, gsize n, double range[2])                          \
  {                                                                                                \
    const Type *voxels = data;                                                                     \
    Type low = (highest), high = (lowest);                                                         \
                                                                                                   \
    _Pragma ("omp simd reduction(min : low) reduction(max : high)") for (gsize i = 0; i < n; i++)  \
    {                                                                                              \
      low = MIN (low, voxels[i]);                                                                  \
      high = MAX (high, voxels[i]);                                                                \
    }                                                                                              \
    range[0] = MIN (range[0], low);                                                                \
    range[1] = MAX (range[1], high);                                                               \
  }

DEFINE_WIDEN_RANGE (widen_uint8, guint8, 0, G_MAXUINT8)
DEFINE_WIDEN_RANGE (widen_int8, gint8, G_MININT8, G_MAXINT8)
DEFINE_WIDEN_RANGE (widen_uint16, guint16, 0, G_MAXUINT16)
DEFINE_WIDEN_RANGE (widen_int16, gint16, G_MININT16, G_MAXINT16)
DEFINE_WIDEN_RANGE (widen_float, float, -FLT_MAX, FLT_MAX)

static void
widen_range (PfVoxelType type, const void *voxels, gsize n, double range[2])
{
  static void (*const by_type[]) (const void *, gsize, double *) = {
    [PF_VOXEL_UINT8] = widen_uint8,   [PF_VOXEL_INT8] = widen_int8,
    [PF_VOXEL_UINT16] = widen_uint16, [PF_VOXEL_INT16] = widen_int16,
    [PF_VOXEL_FLOAT] = widen_float,
  };

  by_type[type](voxels, n, range);
}

static void
replace_non_finite (PfScan *self)
{
  float *voxels = self->voxels, lowest = INFINITY;
  gsize n = pf_scan_get_slice_length (self) * self->size[2];
  gboolean found = FALSE;

  for (gsize i = 0; i < n; i++) {
    if (isfinite (voxels[i]))
      lowest = MIN (lowest, voxels[i]);
    else
      found = TRUE;
  }
  if (!found)
    return;
  for (gsize i = 0; i < n; i++)
    if (!isfinite (voxels[i]))
      voxels[i] = isfinite (lowest) ? lowest : 0;
  pf_scan_add_warning (
    self, _ ("Some voxels are infinite or not a number. They were given the lowest value."));
}

/* From percentiles of a sample. The lowest value is left out, as it is mostly padding. */
static void
find_auto_window (PfScan *self)
{
  const double golden = 0.6180339887498949; /* its multiples fall in step with no row length */
  double n_voxels = (double) pf_scan_get_slice_length (self) * self->size[2];
  g_autofree double *values = g_new (double, N_WINDOW_SAMPLES);
  int n = 0;

  for (int i = 0; i < N_WINDOW_SAMPLES; i++) {
    values[n] = pf_scan_get_value (self, (gsize) (fmod (i * golden, 1) * n_voxels));
    n += values[n] > self->range[0];
  }

  double low = n > 0 ? pf_quantile (values, n, WINDOW_TAIL) : 0;
  double high = n > 0 ? pf_quantile (values, n, 1 - WINDOW_TAIL) : 0;
  self->auto_window[0] = low < high ? low : self->range[0];
  self->auto_window[1] = low < high ? high : self->range[1];
  if (self->auto_window[0] == self->auto_window[1])
    self->auto_window[1] += 1;
}

/* In single precision, so that a scan keeps its fingerprint through a NIfTI file. */
static void
digest_numbers (GChecksum *digest, const double *numbers, int n)
{
  for (int i = 0; i < n; i++) {
    float number = numbers[i] == 0 ? 0 : (float) numbers[i]; /* no negative zero */

    g_checksum_update (digest, (const guchar *) &number, sizeof number);
  }
}

void
pf_scan_finish (PfScan *self)
{
  g_autoptr (GChecksum) digest = g_checksum_new (G_CHECKSUM_SHA256);
  gsize length = pf_scan_get_slice_length (self);
  double stored[2] = { INFINITY, -INFINITY };

  if (self->type == PF_VOXEL_FLOAT)
    replace_non_finite (self);

  g_checksum_update (digest, (const guchar *) self->size, sizeof self->size);
  digest_numbers (digest, self->to_lps.linear, 9);
  digest_numbers (digest, self->to_lps.offset, 3);
  digest_numbers (digest, (double[]){ self->slope, self->intercept }, 2);

  /* A CRC of each slice sees every voxel, at a tenth of the cost of hashing them. */
  for (int k = 0; k < self->size[2]; k++) {
    const void *slice = pf_scan_get_slice (self, k);
    guint32 crc = crc32_z (0, slice, length * pf_voxel_type_get_size (self->type));

    g_checksum_update (digest, (const guchar *) &crc, sizeof crc);
    widen_range (self->type, slice, length, stored);
  }
  g_free (self->fingerprint);
  self->fingerprint = g_strndup (g_checksum_get_string (digest), FINGERPRINT_DIGITS);

  self->range[0] = self->slope * stored[self->slope < 0] + self->intercept;
  self->range[1] = self->slope * stored[self->slope >= 0] + self->intercept;
  find_auto_window (self);
}
