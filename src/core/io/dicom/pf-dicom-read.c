/* Reads one DICOM series into a scan. */
#include "config.h"

#include "core/io/dicom/pf-dicom-read.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/io/dicom/pf-dicom-decoder.h"
#include "core/io/dicom/pf-dicom-grid.h"

#define INDEX_SHARE 0.3 /* of the time, which goes to reading headers */

typedef struct {
  const PfDicomStack *stack;
  PfDicomGrid grid;
  PfScan *scan;
  const PfProgress *progress;
} Load;

/* Whether the slices share a type that a scan can hold, and one rescaling. */
static gboolean
is_uniform (const PfDicomStack *stack)
{
  const PfDicomImage *first = pf_dicom_stack_get_slice (stack, 0);

  for (guint i = 1; i < stack->slices->len; i++) {
    const PfDicomImage *slice = pf_dicom_stack_get_slice (stack, i);

    if (slice->type != first->type || slice->slope != first->slope ||
        slice->intercept != first->intercept)
      return FALSE;
  }
  return first->type <= PF_SAMPLE_FLOAT;
}

static gboolean
report (const Load *load, int n_done, GError **error)
{
  double fraction = (double) n_done / load->scan->size[2];

  return pf_progress_update (load->progress, INDEX_SHARE + (1 - INDEX_SHARE) * fraction, error);
}

/* The usual case: the stored values go straight into the scan. Files are shared among the cores. */
static gboolean
copy_slices (const Load *load, GError **error)
{
  gboolean shared = pf_dicom_stack_get_slice (load->stack, 0)->n_frames == 1;
  GError *first_error = NULL;
  int n_done = 0;

#pragma omp parallel if (shared)
  {
    g_auto (PfDicomDecoder) decoder = { 0 };

#pragma omp for schedule(dynamic)
    for (int k = 0; k < load->scan->size[2]; k++) {
      const PfDicomImage *slice = pf_dicom_stack_get_slice (load->stack, k);
      GError *own = NULL;

      if (g_atomic_pointer_get (&first_error) != NULL)
        continue;
      if (report (load, g_atomic_int_add (&n_done, 1), &own))
        pf_dicom_decoder_read (&decoder, slice, pf_scan_get_slice (load->scan, k), &own);
      if (own != NULL && !g_atomic_pointer_compare_and_exchange (&first_error, NULL, own))
        g_error_free (own);
    }
  }
  if (first_error != NULL)
    g_propagate_error (error, first_error);
  return first_error == NULL;
}

/* Moves a picture by @shift pixels, by linear interpolation. Its edges are drawn out. */
static void
shift_values (float *values, const int size[2], const double shift[2])
{
  for (int a = 0; a < 2; a++) {
    gsize along = a == 0 ? 1 : size[0], across = a == 0 ? size[0] : 1;
    g_autofree float *line = g_new (float, size[a]);

    for (int l = 0; shift[a] != 0 && l < size[1 - a]; l++) {
      float *start = values + l * across;

      for (int i = 0; i < size[a]; i++)
        line[i] = start[i * along];
      for (int i = 0; i < size[a]; i++) {
        double from = CLAMP (i - shift[a], 0, size[a] - 1), t = from - floor (from);

        start[i * along] = (1 - t) * line[(int) from] + t * line[(int) ceil (from)];
      }
    }
  }
}

/* Fills the grid's slice @k from the values of two, of which @upper has the weight @t. */
static void
blend_slice (PfScan *scan, int k, const float *lower, const float *upper, double t)
{
  guint8 *out = pf_scan_get_slice (scan, k);
  gsize size = pf_voxel_type_get_size (scan->type), n = scan->size[0];
  g_autofree float *row = g_new (float, n);

  for (gsize start = 0; start < pf_scan_get_slice_length (scan); start += n) {
    for (gsize i = 0; i < n; i++) {
      double value = t < 1 ? (1 - t) * lower[start + i] + t * upper[start + i] : upper[start + i];

      row[i] = (value - scan->intercept) / scan->slope;
    }
    pf_voxels_from_floats (row, n, scan->type, out + start * size);
  }
}

/* Any other case. It holds two slices at a time, so there is still one copy of the voxels. */
static gboolean
resample_slices (const Load *load, GError **error)
{
  g_auto (PfDicomDecoder) decoder = { 0 };
  g_autofree float *lower = NULL;
  double lower_depth = -1;
  int k = 0;

  for (guint i = 0; i < load->stack->slices->len; i++) {
    const PfDicomImage *slice = pf_dicom_stack_get_slice (load->stack, i);
    double index[3];

    if (!report (load, k, error))
      return FALSE;
    float *upper = pf_dicom_decoder_dup_values (&decoder, slice, error);
    if (upper == NULL)
      return FALSE;

    pf_dicom_grid_locate (&load->grid, slice, index);
    shift_values (upper, slice->size, index);
    for (; k <= index[2] && k < load->scan->size[2]; k++) {
      double t = lower != NULL ? (k - lower_depth) / (index[2] - lower_depth) : 1;

      blend_slice (load->scan, k, lower, upper, t);
    }
    g_free (lower);
    lower = upper;
    lower_depth = index[2];
  }
  return TRUE;
}

static void
warn_of_layout (const Load *load)
{
  int n_missing = load->grid.size[2] - load->stack->slices->len;

  if (load->grid.layout == PF_SLICES_MISSING)
    pf_scan_add_warning (
      load->scan,
      g_dngettext (GETTEXT_PACKAGE, "%d slice is missing, and was filled in from its neighbours.",
                   "%d slices are missing, and were filled in from their neighbours.", n_missing),
      n_missing);
  else if (load->grid.layout == PF_SLICES_UNEVEN)
    pf_scan_add_warning (
      load->scan, _ ("The slices are unevenly spaced, from %.3g to %.3g mm, and were resampled."),
      load->grid.gaps[0], load->grid.gaps[1]);
  else if (load->grid.layout == PF_SLICES_SHIFTED)
    pf_scan_add_warning (load->scan, _ ("The slices are not in line, and were resampled."));
}

/* Says what was left out without the user's having chosen. */
static void
warn_of_others (const Load *load, const GPtrArray *stacks, gboolean chosen, gboolean is_collection)
{
  const char *uid = pf_dicom_stack_get_slice (load->stack, 0)->series_uid;
  int n_volumes = 0, n_strays = 0;

  for (guint s = 0; s < stacks->len; s++) {
    const PfDicomStack *other = stacks->pdata[s];
    const PfDicomImage *first = pf_dicom_stack_get_slice (other, 0);

    if (pf_dicom_stack_is_volume (other))
      n_volumes += is_collection || first->series_uid == uid;
    else if (other != load->stack && first->series_uid == uid && !first->is_localizer)
      n_strays += other->slices->len;
  }
  if (n_volumes > 1 && !chosen)
    pf_scan_add_warning (load->scan, _ ("One of %d series or volumes was opened."), n_volumes);
  if (n_strays > 0)
    pf_scan_add_warning (
      load->scan,
      g_dngettext (GETTEXT_PACKAGE, "%d image of the series does not fit, and was left out.",
                   "%d images of the series do not fit, and were left out.", n_strays),
      n_strays);
}

static gboolean
load_stack (Load *load, GError **error)
{
  const PfDicomImage *middle = pf_dicom_stack_get_slice (load->stack, load->stack->slices->len / 2);
  gboolean uniform = is_uniform (load->stack);
  PfVoxelType type = uniform ? (PfVoxelType) middle->type : PF_VOXEL_FLOAT;

  load->grid = pf_dicom_grid_find (load->stack);
  load->scan = pf_scan_new (load->grid.size, type, &load->grid.to_lps, error);
  if (load->scan == NULL)
    return FALSE;

  load->scan->series = g_strdup (load->stack->id);
  load->scan->is_ct = g_str_equal (middle->modality, "CT");
  load->scan->inverted = middle->inverted;
  memcpy (load->scan->file_window, middle->window, sizeof middle->window);
  if (uniform) {
    load->scan->slope = middle->slope;
    load->scan->intercept = middle->intercept;
  }
  if (uniform && load->grid.layout == PF_SLICES_EVEN)
    return copy_slices (load, error);
  return resample_slices (load, error);
}

static void
report_indexing (double fraction, gpointer data)
{
  pf_progress_update (data, INDEX_SHARE * fraction, NULL);
}

PfScan *
pf_dicom_read (const char *path, const char *series, const PfProgress *progress, GError **error)
{
  PfProgress indexing = { progress ? progress->cancellable : NULL, report_indexing,
                          (gpointer) progress };
  g_autoptr (PfDicomIndex) index = pf_dicom_index_new (path, &indexing, error);
  if (index == NULL)
    return NULL;

  g_autoptr (GPtrArray) stacks = pf_dicom_stacks_find (index);
  Load load = { .stack = pf_dicom_stacks_choose (stacks, index, path, series, error),
                .progress = progress };
  if (load.stack == NULL || !load_stack (&load, error)) {
    pf_scan_unref (load.scan);
    return NULL;
  }
  warn_of_layout (&load);
  warn_of_others (&load, stacks, series != NULL, pf_dicom_is_collection (path));
  return load.scan;
}
