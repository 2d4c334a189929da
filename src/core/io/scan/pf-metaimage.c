/* Reads MetaImage (.mha and .mhd): lines of "Key = value", of which the last names the data. */
#include "config.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/io/pf-file.h"
#include "core/io/scan/pf-raw-volume.h"
#include "core/io/scan/pf-scan-readers.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_HEADER_SIZE (1 << 22)
#define MAX_DIMENSIONS 5
#define MAX_COUNT 1e15

typedef struct {
  const char *path;
  char *text;         /* the start of the file, cut into keys and values */
  GHashTable *fields; /* key to value, both in text */
  char *rest;         /* in text: what follows the last line */
} Header;

static void
header_clear (Header *self)
{
  g_free (self->text);
  g_clear_pointer (&self->fields, g_hash_table_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Header, header_clear)

gboolean
pf_metaimage_recognise (const char *start, gsize size)
{
  return g_strstr_len (start, size, "NDims") != NULL &&
         g_strstr_len (start, size, "DimSize") != NULL;
}

static gboolean
read_header (Header *self, GError **error)
{
  self->text = g_malloc0 (MAX_HEADER_SIZE + 1);
  self->fields = g_hash_table_new (g_str_hash, g_str_equal);
  pf_file_peek (self->path, self->text, MAX_HEADER_SIZE);

  self->rest = self->text + (g_str_has_prefix (self->text, "\xef\xbb\xbf") ? 3 : 0);
  while (self->rest != NULL) {
    char *value = strsep (&self->rest, "\n");
    char *key = strsep (&value, "=");

    if (value == NULL)
      continue;
    g_hash_table_insert (self->fields, g_strstrip (key), g_strstrip (value));
    if (g_str_equal (key, "ElementDataFile"))
      return TRUE;
  }
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The MetaImage header has no %s."), "ElementDataFile");
}

/* The first of several names for one field that the header uses, or else the first of all. */
static const char *
choose_key (const Header *self, const char *const *keys)
{
  for (int i = 0; keys[i] != NULL; i++)
    if (g_hash_table_contains (self->fields, keys[i]))
      return keys[i];
  return keys[0];
}

#define ANY_OF(header, ...) choose_key ((header), (const char *[]){ __VA_ARGS__, NULL })

static const char *
get_text (const Header *self, const char *key)
{
  const char *value = g_hash_table_lookup (self->fields, key);

  return value != NULL ? value : "";
}

static gboolean
is_true (const Header *self, const char *key)
{
  char first = g_ascii_toupper (*get_text (self, key));

  return first == 'T' || first == '1';
}

/* Leaves @out as it is where the field is absent. */
static gboolean
get_numbers (const Header *self, const char *key, int n, double *out, GError **error)
{
  /* Spaces separate the numbers, so a comma can only be a decimal one. */
  g_autofree char *text = g_strdelimit (g_strdup (get_text (self, key)), ",", '.');
  char *at = text, *end;

  for (int i = 0; i < n && *text != '\0'; i++, at = end) {
    out[i] = g_ascii_strtod (at, &end);
    if (end == at || (*end != '\0' && !g_ascii_isspace (*end)) || !isfinite (out[i]))
      return pf_fail (error, PF_ERROR_FORMAT,
                      g_dngettext (GETTEXT_PACKAGE, "%s in the header must be %d finite number.",
                                   "%s in the header must be %d finite numbers.", n),
                      key, n);
  }
  return TRUE;
}

static gint64
to_count (double number)
{
  return (gint64) CLAMP (number, -1, MAX_COUNT);
}

static gboolean
describe_samples (const Header *self, PfRawVolume *volume, GError **error)
{
  static const char *const names[PF_N_SAMPLE_TYPES] = {
    [PF_SAMPLE_UINT8] = "UCHAR",       [PF_SAMPLE_INT8] = "CHAR",
    [PF_SAMPLE_UINT16] = "USHORT",     [PF_SAMPLE_INT16] = "SHORT",
    [PF_SAMPLE_UINT32] = "UINT|ULONG", [PF_SAMPLE_INT32] = "INT|LONG",
    [PF_SAMPLE_UINT64] = "ULONG_LONG", [PF_SAMPLE_INT64] = "LONG_LONG",
    [PF_SAMPLE_FLOAT] = "FLOAT",       [PF_SAMPLE_DOUBLE] = "DOUBLE",
  };
  g_autofree char *name = g_utf8_make_valid (get_text (self, "ElementType"), -1);
  const char *order = ANY_OF (self, "BinaryDataByteOrderMSB", "ElementByteOrderMSB");
  double n_channels = 1;

  if (*get_text (self, "BinaryData") != '\0' && !is_true (self, "BinaryData"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("MetaImage voxels written as text cannot be read."));
  if (!get_numbers (self, "ElementNumberOfChannels", 1, &n_channels, error))
    return FALSE;
  volume->n_channels = to_count (n_channels);
  volume->swapped = is_true (self, order) != (G_BYTE_ORDER == G_BIG_ENDIAN);

  for (volume->type = 0; volume->type < PF_N_SAMPLE_TYPES; volume->type++) {
    g_autofree char *pattern = g_strdup_printf ("^MET_(%s)(_ARRAY)?$", names[volume->type]);

    if (g_regex_match_simple (pattern, name, 0, 0)) {
      volume->is_color = volume->type == PF_SAMPLE_UINT8 && (n_channels == 3 || n_channels == 4);
      return TRUE;
    }
  }
  return pf_fail (error, PF_ERROR_FORMAT, _ ("Voxels of the type %s cannot be read."), name);
}

static gboolean
describe_grid (const Header *self, int n, PfRawVolume *volume, GError **error)
{
  const char *matrix = ANY_OF (self, "TransformMatrix", "Rotation", "Orientation");
  const char *anatomy = get_text (self, "AnatomicalOrientation");
  double size[MAX_DIMENSIONS] = { 0 }, origin[MAX_DIMENSIONS] = { 0 }, unit;
  double spacing[MAX_DIMENSIONS] = { 1, 1, 1 }, axes[MAX_DIMENSIONS * MAX_DIMENSIONS] = { 0 };

  for (int a = 0; a < n; a++)
    axes[a * n + a] = 1;
  if (!get_numbers (self, "DimSize", n, size, error) ||
      !get_numbers (self, ANY_OF (self, "ElementSpacing", "ElementSize"), n, spacing, error) ||
      !get_numbers (self, ANY_OF (self, "Offset", "Origin", "Position"), n, origin, error) ||
      !get_numbers (self, matrix, n * n, axes, error) ||
      !pf_raw_volume_parse_unit (get_text (self, "DistanceUnits"), &unit, error))
    return FALSE;

  /* The matrix lists the direction of each axis in turn. */
  for (int a = 0; a < 3; a++) {
    volume->size[a] = to_count (size[a]);
    volume->to_lps.offset[a] = origin[a];
    for (int row = 0; row < 3; row++)
      volume->to_lps.linear[3 * row + a] = spacing[a] * axes[a * n + row];
  }
  pf_raw_volume_scale_space (volume, unit, unit, unit);
  volume->has_more_volumes = size[3] > 1 || size[4] > 1;
  /* RAI is what MetaImage calls LPS. Like ITK, this reader takes no other from those letters. */
  volume->unplaced = *get_text (self, matrix) == '\0' && !g_str_equal (anatomy, "RAI");
  return pf_raw_volume_check (volume, error);
}

static gboolean
describe (const Header *self, PfRawVolume *volume, GError **error)
{
  double n = 0;

  if (!get_numbers (self, "NDims", 1, &n, error))
    return FALSE;
  if (n < 3 || n > MAX_DIMENSIONS)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The file does not hold a three-dimensional image."));
  return describe_samples (self, volume, error) && describe_grid (self, (int) n, volume, error);
}

/* Opens the file @name, or the header's own for NULL, at the first of its @size bytes of voxels. */
static PfByteSource *
open_data (const Header *self, const char *name, gint64 size, GError **error)
{
  gboolean packed = is_true (self, "CompressedData");
  g_autofree char *path =
    name != NULL ? pf_file_find_companion (self->path, name) : g_strdup (self->path);
  double skip = 0;

  if (path == NULL) {
    g_autofree char *shown = g_utf8_make_valid (name, -1);
    pf_fail (error, PF_ERROR_FORMAT, _ ("The file %s, which belongs to it, is missing."), shown);
    return NULL;
  }
  if (!get_numbers (self, "HeaderSize", 1, &skip, error))
    return NULL;
  if (skip < 0 && !packed)
    return pf_byte_source_new_from_end (path, size, error);
  if (skip <= 0 && name == NULL)
    skip = self->rest != NULL ? self->rest - self->text : MAX_COUNT;
  return pf_byte_source_new (path, MAX (0, to_count (skip)), packed, error);
}

/* The names that "slice%03d.raw 1 40 1" stands for; none where @value is no such pattern. */
static void
expand_pattern (const char *value, gint64 count, GPtrArray *names)
{
  g_auto (GStrv) parts = g_regex_split_simple (
    "^([^%]*)%(\\d{0,2})d([^%]*?)\\s+(\\d{1,9})\\s+\\d+\\s+(-?\\d{1,9})$", value, G_REGEX_RAW, 0);

  if (g_strv_length (parts) < 6)
    return;

  int width = (int) g_ascii_strtoll (parts[2], NULL, 10);
  gint64 first = g_ascii_strtoll (parts[4], NULL, 10), step = g_ascii_strtoll (parts[5], NULL, 10);
  for (gint64 i = 0; i < MIN (count, PF_MAX_FILES); i++)
    g_ptr_array_add (names, g_strdup_printf ("%s%0*" G_GINT64_FORMAT "%s", parts[1], width,
                                             first + i * step, parts[3]));
}

/* The files of a scan that has one for each slice. The list is empty for any other. */
static GPtrArray *
list_slice_files (const Header *self, gint64 n_slices)
{
  const char *value = get_text (self, "ElementDataFile");
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  if (!g_str_equal (value, "LIST") && !g_str_has_prefix (value, "LIST ")) {
    expand_pattern (value, n_slices, names);
    return names;
  }
  for (char *rest = self->rest; rest != NULL && names->len < PF_MAX_FILES;) {
    char *line = g_strstrip (strsep (&rest, "\n"));

    if (*line != '\0')
      g_ptr_array_add (names, g_strdup (line));
  }
  return names;
}

static PfScan *
read_slice_files (const Header *self, const PfRawVolume *volume, const GPtrArray *names,
                  const PfProgress *progress, GError **error)
{
  if (names->len < volume->size[2]) {
    pf_fail (error, PF_ERROR_FORMAT, _ ("The header lists fewer files than the scan has slices."));
    return NULL;
  }

  g_autoptr (PfScan) scan = pf_raw_volume_new_scan (volume, error);
  for (int k = 0; scan != NULL && k < scan->size[2]; k++) {
    g_autoptr (PfByteSource) source =
      open_data (self, names->pdata[k], pf_raw_volume_count_slice_bytes (volume), error);

    if (source == NULL || !pf_raw_volume_read_slices (volume, source, scan, k, 1, progress, error))
      return NULL;
  }
  return g_steal_pointer (&scan);
}

PfScan *
pf_metaimage_read (const char *path, const PfProgress *progress, GError **error)
{
  g_auto (Header) header = { .path = path };
  PfRawVolume volume = pf_raw_volume_default ();

  if (!read_header (&header, error) || !describe (&header, &volume, error))
    return NULL;

  g_autoptr (GPtrArray) names = list_slice_files (&header, volume.size[2]);
  if (names->len > 0)
    return read_slice_files (&header, &volume, names, progress, error);

  const char *name = get_text (&header, "ElementDataFile");
  gint64 size = pf_raw_volume_count_slice_bytes (&volume) * volume.size[2];
  g_autoptr (PfByteSource) source =
    open_data (&header, g_ascii_strcasecmp (name, "LOCAL") == 0 ? NULL : name, size, error);
  return source != NULL ? pf_raw_volume_read (&volume, source, progress, error) : NULL;
}
