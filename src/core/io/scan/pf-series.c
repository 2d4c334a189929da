/* Lists the DICOM series of a folder, each with a thumbnail. */
#include "core/io/scan/pf-series.h"

#include "core/io/dicom/pf-dicom-decoder.h"
#include "core/io/dicom/pf-dicom-stack.h"
#include "core/io/pf-file.h"
#include "core/math/pf-vec3.h"

#define SUPERSAMPLING 3

static void
series_free (gpointer data)
{
  PfSeries *self = data;

  g_free (self->id);
  g_free (self->description);
  g_free (self->modality);
  g_free (self->problem);
  g_clear_pointer (&self->thumbnail, g_bytes_unref);
  g_free (self);
}

/* One image as a scan, in a frame where it is centred and its longer side spans a thumbnail. */
static PfScan *
read_fitted (const PfDicomImage *image)
{
  g_auto (PfDicomDecoder) decoder = { 0 };
  g_autofree float *values = pf_dicom_decoder_dup_values (&decoder, image, NULL);
  int size[3] = { image->size[0], image->size[1], 1 };
  PfTransform to_thumbnail = pf_transform_identity ();
  double spacing[2] = { pf_vec3_length (image->axes[0]), pf_vec3_length (image->axes[1]) };
  double scale = PF_THUMBNAIL_SIZE / MAX (spacing[0] * size[0], spacing[1] * size[1]);

  for (int a = 0; a < 2; a++) {
    to_thumbnail.linear[4 * a] = scale * spacing[a];
    to_thumbnail.offset[a] = (PF_THUMBNAIL_SIZE - scale * spacing[a] * (size[a] - 1)) / 2;
  }

  PfScan *scan = values ? pf_scan_new (size, PF_VOXEL_FLOAT, &to_thumbnail, NULL) : NULL;
  if (scan != NULL) {
    g_free (scan->voxels);
    scan->voxels = g_steal_pointer (&values);
    pf_scan_finish (scan);
  }
  return scan;
}

static guint8
shade_pixel (const PfScan *scan, const double window[2], gboolean inverted, int x, int y)
{
  double sum = 0;

  for (int i = 0; i < SUPERSAMPLING; i++) {
    for (int j = 0; j < SUPERSAMPLING; j++) {
      double at[3] = { x + (i + 0.5) / SUPERSAMPLING, y + (j + 0.5) / SUPERSAMPLING, 0 };
      double grey = (pf_scan_sample (scan, at) - window[0]) / (window[1] - window[0]);

      if (!isnan (grey))
        sum += CLAMP (inverted ? 1 - grey : grey, 0, 1);
    }
  }
  return (guint8) (G_MAXUINT8 * sum / (SUPERSAMPLING * SUPERSAMPLING));
}

static GBytes *
draw_thumbnail (const PfDicomImage *image)
{
  g_autoptr (PfScan) scan = image->state == PF_IMAGE_SOUND ? read_fitted (image) : NULL;
  guint8 pixels[PF_THUMBNAIL_SIZE][PF_THUMBNAIL_SIZE];

  if (scan == NULL)
    return NULL;

  const double *window = image->window[0] < image->window[1] ? image->window : scan->auto_window;
  for (int y = 0; y < PF_THUMBNAIL_SIZE; y++)
    for (int x = 0; x < PF_THUMBNAIL_SIZE; x++)
      pixels[y][x] = shade_pixel (scan, window, image->inverted, x, y);
  return g_bytes_new (pixels, sizeof pixels);
}

static PfSeries *
describe_stack (const PfDicomStack *stack)
{
  const PfDicomImage *middle = pf_dicom_stack_get_slice (stack, stack->slices->len / 2);
  PfSeries *self = g_new0 (PfSeries, 1);

  self->id = g_strdup (stack->id);
  self->description = g_strdup (middle->description);
  self->modality = g_strdup (middle->modality);
  self->number = middle->series_number;
  self->size[0] = middle->size[0];
  self->size[1] = middle->size[1];
  self->size[2] = stack->slices->len;
  self->problem = g_strdup (stack->problem);
  self->thumbnail = draw_thumbnail (middle);
  return self;
}

GPtrArray *
pf_series_list (const char *path, const PfProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) list = g_ptr_array_new_with_free_func (series_free);

  if (!pf_dicom_is_collection (path))
    return g_steal_pointer (&list);

  g_autoptr (PfDicomIndex) index = pf_dicom_index_new (path, progress, error);
  if (index == NULL) {
    pf_file_prefix_error (error, path);
    return NULL;
  }

  g_autoptr (GPtrArray) stacks = pf_dicom_stacks_find (index);
  gboolean has_volume = pf_dicom_stack_is_volume (stacks->pdata[0]);
  for (guint s = 0; s < stacks->len; s++) {
    if (!pf_progress_update (progress, 1, error))
      return NULL;
    if (!has_volume || pf_dicom_stack_is_volume (stacks->pdata[s]))
      g_ptr_array_add (list, describe_stack (stacks->pdata[s]));
  }
  return g_steal_pointer (&list);
}
