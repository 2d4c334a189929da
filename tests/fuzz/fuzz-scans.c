/* Fuzz targets for scans. That for DICOM reaches our own rules behind DCMTK's parser. */
#include <math.h>

#include "core/io/pf-read.h"
#include "core/io/scan/pf-write-scan.h"
#include "pf-fuzz.h"
#include "pf-test-project.h"
#include "pf-test-scans.h"

static void
add_written (const char *folder, const char *name, GPtrArray *seeds)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (PfScan) scan = pf_test_ramp_new (PF_VOXEL_INT16);

  g_assert_true (pf_write_scan (scan, path, NULL));
  pf_fuzz_add_file (seeds, path);
}

static void
write_slices (const char *folder)
{
  g_free (pf_test_folder_add (folder, "slice1", "abcd"));
  g_free (pf_test_folder_add (folder, "slice2", "efgh"));
}

static void
prepare_nifti (G_GNUC_UNUSED const PfFuzzTarget *self, const char *folder, GPtrArray *seeds)
{
  add_written (folder, "seed.nii", seeds);
  add_written (folder, "seed.nii.gz", seeds);
}

static void
prepare_nrrd (G_GNUC_UNUSED const PfFuzzTarget *self, const char *folder, GPtrArray *seeds)
{
  static const char *const endings[] = { "ascii\nline skip: 1\n\ntitle\n1 2,3 4e1",
                                         "hex\nbyte skip: 1\n\n-0011 2233\n44556677",
                                         "raw\nbyte skip: -1\ndata file: LIST\nslice1\nslice1\n",
                                         "raw\ndata file: slice%d 1 2 1 2\n" };

  add_written (folder, "seed.nrrd", seeds);
  pf_fuzz_add_text (seeds, "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 3 2 1 2\nencoding: raw\n"
                           "kinds: RGB-color space space space\nspacings: nan 1 2 3\n"
                           "units: \"\" \"cm\" \"cm\" \"cm\"\n\nabcdefghijkl");

  write_slices (folder);
  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++) {
    g_autofree char *text =
      g_strconcat ("NRRD0005\ntype: short\ndimension: 3\nsizes: 2 1 2\nendian: big\nspace: RAST\n"
                   "space directions: (1,0,0,0) (0,2,0,0) (0,0,3,0)\nkey:=value\n"
                   "space units: \"m\" \"m\" \"m\" \"s\"\nencoding: ",
                   endings[i], NULL);

    pf_fuzz_add_text (seeds, text);
  }
}

static void
prepare_metaimage (G_GNUC_UNUSED const PfFuzzTarget *self, const char *folder, GPtrArray *seeds)
{
  static const char *const endings[] = { "LOCAL\nabcdefgh", "LIST\nslice1\nslice1\n",
                                         "slice%d 1 2 1\n" };

  write_slices (folder);
  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++) {
    g_autofree char *text =
      g_strconcat ("NDims = 3\nDimSize = 2 1 2\nElementType = MET_SHORT\nOffset = 1 2 3\n"
                   "TransformMatrix = 0 1 0 1 0 0 0 0 1\nElementSpacing = 1 1.5 2\nHeaderSize = 0\n"
                   "ElementNumberOfChannels = 1\nCompressedData = False\nElementDataFile = ",
                   endings[i], NULL);

    pf_fuzz_add_text (seeds, text);
  }
}

/* The input is one slice of a series whose others lie beside it. */
static void
prepare_dicom (G_GNUC_UNUSED const PfFuzzTarget *self, const char *folder, GPtrArray *seeds)
{
  pf_test_series_write (folder, "1.2.3", 3);
  for (int z = 2; z < 6; z++)
    g_ptr_array_add (seeds, pf_test_slice_new ("1.2.3", z));
}

static gboolean
run_scan (GBytes *input, const char *path)
{
  g_autoptr (GError) error = NULL;

  pf_fuzz_store (input, path);
  g_autoptr (PfScan) scan = pf_read_scan (path, NULL, NULL, &error);
  if (scan != NULL) {
    g_assert_true (isfinite (scan->range[1] - scan->range[0]));
    g_assert_true (isfinite (pf_scan_get_voxel_ml (scan)));
    pf_scan_sample (scan, scan->to_lps.offset);
  }
  return pf_fuzz_check_outcome (scan, error);
}

const PfFuzzTarget pf_fuzz_scan_targets[] = {
  { "nifti", "input.nii", prepare_nifti, run_scan },
  { "nrrd", "input.nrrd", prepare_nrrd, run_scan },
  { "metaimage", "input.mha", prepare_metaimage, run_scan },
  { "dicom", "input.dcm", prepare_dicom, run_scan },
  { NULL, NULL, NULL, NULL },
};
