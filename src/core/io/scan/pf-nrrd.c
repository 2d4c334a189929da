/* Reads NRRD. Teem parses the header. Raw and gzip data in one file, which is nearly all there is,
 * is streamed into the scan; Teem loads the other encodings, and data spread over several files. */
#include "config.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <teem/nrrd.h>

#include "core/io/pf-file.h"
#include "core/io/scan/pf-raw-volume.h"
#include "core/io/scan/pf-scan-readers.h"
#include "core/pf-error.h"

#define MAX_HEADER_SIZE (1 << 22)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Nrrd, nrrdNuke)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NrrdIoState, nrrdIoStateNix)

/* Teem keeps its error messages in a global. */
G_LOCK_DEFINE_STATIC (teem);

gboolean
pf_nrrd_recognise (const char *start, gsize size)
{
  return size >= 8 && memcmp (start, "NRRD00", 6) == 0;
}

static gboolean
header_matches (const char *header, const char *pattern)
{
  GRegexCompileFlags flags = G_REGEX_MULTILINE | G_REGEX_CASELESS | G_REGEX_RAW;

  return g_regex_match_simple (pattern, header, flags, 0);
}

/* The file's text up to its first blank line. Detached headers are edited by hand, so it is tidied:
 * Teem rejects a byte-order mark and trailing spaces, and drops a last line with no line break. */
static char *
read_header (const char *path)
{
  g_autofree char *start = g_malloc0 (MAX_HEADER_SIZE + 1);
  GString *header = g_string_new (NULL);

  pf_file_peek (path, start, MAX_HEADER_SIZE);
  for (char *rest = start + (g_str_has_prefix (start, "\xef\xbb\xbf") ? 3 : 0); rest != NULL;) {
    char *line = strsep (&rest, "\n");

    if (*line == '\0' || g_str_equal (line, "\r"))
      break;
    if (*g_strchomp (line) != '\0')
      g_string_append_printf (header, "%s\n", line);
  }
  return g_string_free (header, FALSE);
}

/* Refuses what Teem would misread, explain badly or crash on. */
static gboolean
check_header (const char *header, GError **error)
{
  if (!pf_nrrd_recognise (header, strlen (header)))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The file does not begin with an NRRD header."));

  gboolean has_time = header_matches (header, "^space: .*(time|st)\\s*$|^space ?dimension: [4-9]");
  if ((!has_time && header_matches (header, "^space ?(directions|origin):.*\\(([^,)]*,){3}")) ||
      header_matches (header, "^(spacings|axis ?mins):.*\\d,\\d"))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The header’s spacing or origin has too many commas, so the geometry is "
                       "ambiguous. It was probably written with decimal commas."));
  /* Teem hands such a name to sprintf (). */
  if (header_matches (header, "^data ?file:.*%(?!\\d{0,2}d[^%\n]*$)(?=.*d)"))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The pattern for the data files’ names is invalid."));
  return TRUE;
}

/* The last line of Teem's report is the cause. It reads "[nrrd] function: cause". */
static gboolean
fail_with_report (char *report, GError **error)
{
  const char *line = strrchr (g_strchomp (report), '\n');
  const char *cause = strstr (line != NULL ? line : report, ": ");
  g_autofree char *text = g_utf8_make_valid (cause != NULL ? cause + 2 : report, -1);

  return pf_fail (error, PF_ERROR_FORMAT, _ ("The NRRD file cannot be read: %s"), text);
}

static int
call_teem (Nrrd *nrrd, const char *path, char *header, NrrdIoState *io)
{
  nrrdStateVerboseIO = 0;
  if (!header_matches (header, "^data ?file:"))
    return nrrdLoad (nrrd, path, io);

  FILE *file = fmemopen (header, strlen (header), "r");
  io->path = g_path_get_dirname (path);
  int status = nrrdRead (nrrd, file, io);
  airFclose (file);
  return status;
}

static gboolean
load (Nrrd *nrrd, const char *path, char *header, NrrdIoState *io, GError **error)
{
  /* Teem parses numbers by the locale. */
  locale_t plain = newlocale (LC_ALL_MASK, "C", (locale_t) 0);
  locale_t before = uselocale (plain);
  g_autofree char *report = NULL;

  G_LOCK (teem);
  if (call_teem (nrrd, path, header, io) != 0)
    report = biffGetDone (NRRD);
  G_UNLOCK (teem);
  uselocale (before);
  freelocale (plain);
  return report == NULL || fail_with_report (report, error);
}

static gboolean
describe_samples (const Nrrd *nrrd, PfRawVolume *volume, GError **error)
{
  static const int codes[PF_N_SAMPLE_TYPES] = {
    [PF_SAMPLE_UINT8] = nrrdTypeUChar,   [PF_SAMPLE_INT8] = nrrdTypeChar,
    [PF_SAMPLE_UINT16] = nrrdTypeUShort, [PF_SAMPLE_INT16] = nrrdTypeShort,
    [PF_SAMPLE_UINT32] = nrrdTypeUInt,   [PF_SAMPLE_INT32] = nrrdTypeInt,
    [PF_SAMPLE_UINT64] = nrrdTypeULLong, [PF_SAMPLE_INT64] = nrrdTypeLLong,
    [PF_SAMPLE_FLOAT] = nrrdTypeFloat,   [PF_SAMPLE_DOUBLE] = nrrdTypeDouble,
  };

  for (volume->type = 0; volume->type < PF_N_SAMPLE_TYPES; volume->type++)
    if (codes[volume->type] == nrrd->type)
      return TRUE;
  return pf_fail (error, PF_ERROR_FORMAT, _ ("Voxels of the type %s cannot be read."),
                  airEnumStr (nrrdType, nrrd->type));
}

static gboolean
has_directions (const Nrrd *nrrd)
{
  for (guint a = 0; a < nrrd->dim; a++)
    if (nrrd->spaceDim >= 3 && !isnan (nrrd->axis[a].spaceDirection[0]))
      return TRUE;
  return FALSE;
}

static gboolean
is_spatial (const Nrrd *nrrd, const NrrdAxisInfo *axis)
{
  const double *direction = axis->spaceDirection;

  if (!has_directions (nrrd))
    return axis->kind == nrrdKindUnknown || axis->kind == nrrdKindDomain ||
           axis->kind == nrrdKindSpace;
  if (isnan (direction[0]))
    return FALSE;
  /* In a space with time, an axis may run through time alone. */
  return nrrd->spaceDim == 3 || direction[0] != 0 || direction[1] != 0 || direction[2] != 0;
}

static gboolean
describe_spatial_axis (const Nrrd *nrrd, const NrrdAxisInfo *axis, int a, PfRawVolume *volume,
                       GError **error)
{
  double unit = 1;

  volume->size[a] = MIN (axis->size, G_MAXINT64);
  if (has_directions (nrrd)) {
    for (int row = 0; row < 3; row++)
      volume->to_lps.linear[3 * row + a] = axis->spaceDirection[row];
    return TRUE;
  }
  if (!pf_raw_volume_parse_unit (axis->units, &unit, error))
    return FALSE;
  volume->to_lps.linear[4 * a] = isnan (axis->spacing) ? 1 : unit * axis->spacing;
  volume->to_lps.offset[a] = isnan (axis->min) ? 0 : unit * axis->min;
  return TRUE;
}

static gboolean
is_color (const NrrdAxisInfo *axis)
{
  return axis->kind == nrrdKindRGBColor || axis->kind == nrrdKindRGBAColor ||
         axis->kind == nrrdKind3Color || axis->kind == nrrdKind4Color;
}

/* Other axes may come before the three of space, before the last of them, or after it. */
static gboolean
describe_axes (const Nrrd *nrrd, PfRawVolume *volume, GError **error)
{
  double others[4] = { 1, 1, 1, 1 };
  int n_spatial = 0;

  for (guint a = 0; a < nrrd->dim; a++) {
    const NrrdAxisInfo *axis = &nrrd->axis[a];

    if (n_spatial == 3 || !is_spatial (nrrd, axis))
      others[n_spatial] *= axis->size;
    else if (!describe_spatial_axis (nrrd, axis, n_spatial++, volume, error))
      return FALSE;
  }
  if (n_spatial < 3 || others[1] > 1)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The file does not hold a three-dimensional image."));
  volume->n_channels = MIN (others[0], G_MAXINT);
  volume->n_layers = MIN (others[2], G_MAXINT);
  volume->has_more_volumes = others[3] > 1;
  volume->is_color = is_color (&nrrd->axis[0]);
  return pf_raw_volume_check (volume, error);
}

static gboolean
describe_space (const Nrrd *nrrd, PfRawVolume *volume, GError **error)
{
  int space = nrrd->space;
  gboolean ras =
    space == nrrdSpaceRightAnteriorSuperior || space == nrrdSpaceRightAnteriorSuperiorTime;
  gboolean las =
    space == nrrdSpaceLeftAnteriorSuperior || space == nrrdSpaceLeftAnteriorSuperiorTime;
  gboolean lps =
    space == nrrdSpaceLeftPosteriorSuperior || space == nrrdSpaceLeftPosteriorSuperiorTime;
  double unit[3];

  for (int a = 0; a < 3; a++) {
    if (!pf_raw_volume_parse_unit (nrrd->spaceUnits[a], &unit[a], error))
      return FALSE;
    if (nrrd->spaceDim >= 3 && !isnan (nrrd->spaceOrigin[a]))
      volume->to_lps.offset[a] = nrrd->spaceOrigin[a];
  }
  pf_raw_volume_scale_space (volume, ras ? -unit[0] : unit[0], ras || las ? -unit[1] : unit[1],
                             unit[2]);
  volume->unplaced = !has_directions (nrrd) || !(ras || las || lps);
  return TRUE;
}

static gboolean
can_stream (const NrrdIoState *io)
{
  return (io->encoding == nrrdEncodingRaw || io->encoding == nrrdEncodingGzip) &&
         io->dataFile != NULL && io->dataFNFormat == NULL && io->dataFNArr->len <= 1 &&
         (io->encoding == nrrdEncodingRaw || io->byteSkip >= 0);
}

/* Teem has left the data file open, past the lines and the plain bytes to skip. */
static PfScan *
read_streamed (const char *path, const NrrdIoState *io, PfRawVolume *volume,
               const PfProgress *progress, GError **error)
{
  gboolean packed = io->encoding == nrrdEncodingGzip;
  g_autofree char *data_path =
    io->dataFNArr->len == 0 ? g_strdup (path) : pf_file_find_companion (path, io->dataFN[0]);
  g_autoptr (PfByteSource) source =
    pf_byte_source_new (data_path != NULL ? data_path : "", ftello (io->dataFile), packed, error);

  if (source == NULL || (packed && !pf_byte_source_skip (source, io->byteSkip, error)))
    return NULL;
  volume->swapped = io->endian != airEndianUnknown && io->endian != airMyEndian ();
  return pf_raw_volume_read (volume, source, progress, error);
}

static PfScan *
read_whole (const char *path, char *header, Nrrd *nrrd, const PfRawVolume *volume, GError **error)
{
  g_autoptr (NrrdIoState) io = nrrdIoStateNew ();
  gint64 slice_bytes = pf_raw_volume_count_slice_bytes (volume);
  gint64 n_values = MIN (nrrdElementNumber (nrrd), G_MAXINT64);

  /* Every volume of the file counts, as Teem loads them all. */
  if (!pf_scan_check_size ((gint64[]){ 1, 1, n_values }, error) ||
      !load (nrrd, path, header, io, error))
    return NULL;

  g_autoptr (PfScan) scan = pf_raw_volume_new_scan (volume, error);
  for (int k = 0; scan != NULL && k < scan->size[2]; k++)
    if (!pf_raw_volume_convert_slice (volume, (char *) nrrd->data + k * slice_bytes, scan, k,
                                      error))
      return NULL;
  return g_steal_pointer (&scan);
}

PfScan *
pf_nrrd_read (const char *path, const PfProgress *progress, GError **error)
{
  g_autoptr (Nrrd) nrrd = nrrdNew ();
  g_autoptr (NrrdIoState) io = nrrdIoStateNew ();
  PfRawVolume volume = pf_raw_volume_default ();
  g_autofree char *header = read_header (path);
  PfScan *scan = NULL;

  io->skipData = TRUE;
  io->keepNrrdDataFileOpen = TRUE;
  if (!check_header (header, error) || !load (nrrd, path, header, io, error))
    return NULL;
  if (describe_samples (nrrd, &volume, error) && describe_axes (nrrd, &volume, error) &&
      describe_space (nrrd, &volume, error))
    scan = can_stream (io) ? read_streamed (path, io, &volume, progress, error)
                           : read_whole (path, header, nrrd, &volume, error);
  airFclose (io->dataFile);
  return scan;
}
