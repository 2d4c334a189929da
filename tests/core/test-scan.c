/* Scans: sampling, summaries, files by round trip, the list of series, and cancelling. The formats'
 * many forms are tested from outside, with files that other libraries write. */
#include <math.h>

#include "core/io/pf-read.h"
#include "core/io/scan/pf-series.h"
#include "core/io/scan/pf-write-scan.h"
#include "pf-test-numbers.h"
#include "pf-test-project.h"
#include "pf-test-scans.h"

static double
sample_at_index (const PfScan *scan, double i, double j, double k, gboolean nearest)
{
  double place[3] = { i, j, k };

  pf_transform_apply (&scan->to_lps, place, 1, place);
  return nearest ? pf_scan_sample_nearest (scan, place) : pf_scan_sample (scan, place);
}

static void
test_sampling (void)
{
  for (PfVoxelType type = 0; type <= PF_VOXEL_FLOAT; type++) {
    g_autoptr (PfScan) scan = pf_test_ramp_new (type);

    g_assert_cmpfloat_with_epsilon (sample_at_index (scan, 1.25, 0.75, 2.125, FALSE), 38.25, 1e-9);
    g_assert_cmpfloat (sample_at_index (scan, 1.25, 0.75, 2.125, TRUE), ==, 37);
    g_assert_cmpfloat_with_epsilon (sample_at_index (scan, 3.49, 3.49, 3.49, FALSE), 63, 1e-9);
    g_assert_true (isnan (sample_at_index (scan, -0.51, 1, 1, FALSE)));
    g_assert_true (isnan (sample_at_index (scan, 1, NAN, 1, TRUE)));
  }
}

static void
test_summary (void)
{
  g_autoptr (PfScan) scan = pf_test_ramp_new (PF_VOXEL_INT16);
  g_autofree char *before = g_strdup (scan->fingerprint);

  ((gint16 *) scan->voxels)[17] = -5;
  pf_scan_finish (scan);
  g_assert_cmpstr (scan->fingerprint, !=, before);
  g_assert_cmpfloat (scan->auto_window[0], >=, 0);

  scan->slope = -2;
  pf_scan_finish (scan);
  pf_assert_close (scan->range, ((double[]){ -126, 10 }), 2, 0);
}

static void
test_round_trip (void)
{
  static const char *const names[] = { "a.nii", "a.nii.gz", "a.nrrd" };
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();

  for (PfVoxelType type = 0; type <= PF_VOXEL_FLOAT; type++) {
    for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
      g_autofree char *path = g_build_filename (folder, names[i], NULL);
      g_autoptr (PfScan) scan = pf_test_ramp_new (type);

      g_assert_true (pf_write_scan (scan, path, NULL));
      g_assert_cmpint (pf_file_get_kind (path), ==, PF_FILE_SCAN);
      g_autoptr (PfScan) again = pf_read_scan (path, NULL, NULL, NULL);
      g_assert_cmpint (again->type, ==, type);
      g_assert_cmpstr (again->fingerprint, ==, scan->fingerprint);
      g_assert_null (again->warnings[0]);
    }
  }
}

static void
test_series (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();

  pf_test_series_write (folder, "1.1", 2);
  pf_test_series_write (folder, "1.2", 5);
  g_autoptr (GPtrArray) list = pf_series_list (folder, NULL, NULL);
  g_assert_cmpuint (list->len, ==, 2);

  const PfSeries *smaller = list->pdata[1];
  g_assert_cmpstr (smaller->description, ==, "Test");
  g_assert_cmpstr (smaller->modality, ==, "MR");
  g_assert_null (smaller->problem);

  /* The slice is twice as wide as high, so it leaves the top black. */
  const guint8 *top = g_bytes_get_data (smaller->thumbnail, NULL);
  const guint8 *middle = top + PF_THUMBNAIL_SIZE * PF_THUMBNAIL_SIZE / 2;
  g_assert_cmpuint (middle[0], ==, 0);
  g_assert_cmpuint (middle[PF_THUMBNAIL_SIZE - 1], ==, 255);
  g_assert_cmpuint (top[PF_THUMBNAIL_SIZE - 1], ==, 0);

  g_autoptr (PfScan) scan = pf_read_scan (folder, smaller->id, NULL, NULL);
  g_assert_cmpint (scan->size[2], ==, 2);
  g_assert_cmpint (scan->type, ==, PF_VOXEL_UINT8);
  g_assert_cmpstr (scan->series, ==, smaller->id);
}

static void
cancel_past_half (double fraction, gpointer cancellable)
{
  if (fraction > 0.5)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *file = g_build_filename (folder, "a.nii", NULL);
  g_autoptr (PfScan) scan = pf_test_ramp_new (PF_VOXEL_UINT8);

  pf_test_series_write (folder, "1.1", 8);
  g_assert_true (pf_write_scan (scan, file, NULL));
  for (int i = 0; i < 2; i++) {
    g_autoptr (GCancellable) cancellable = g_cancellable_new ();
    g_autoptr (GError) error = NULL;
    PfProgress progress = { cancellable, cancel_past_half, cancellable };

    g_assert_null (pf_read_scan (i == 0 ? folder : file, NULL, &progress, &error));
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scan/sampling", test_sampling);
  g_test_add_func ("/scan/summary", test_summary);
  g_test_add_func ("/scan/round-trip", test_round_trip);
  g_test_add_func ("/scan/series", test_series);
  g_test_add_func ("/scan/cancel", test_cancel);
  return g_test_run ();
}
