/* Where the voxels of an NRRD or MetaImage header lie: after it, or in one file or many. */
#include "config.h"

#include "core/io/scan/pf-data-files.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-file.h"
#include "core/io/pf-text.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_PATTERN_LENGTH 1024
#define MAX_SHOWN_LENGTH 160 /* of a name in a message */

void
pf_data_files_init (PfDataFiles *self, const char *header_path)
{
  *self =
    (PfDataFiles){ .header_path = header_path, .names = g_ptr_array_new_with_free_func (g_free) };
}

void
pf_data_files_clear (PfDataFiles *self)
{
  g_clear_pointer (&self->names, g_ptr_array_unref);
}

static gboolean
add_pattern (PfDataFiles *self, const char *value)
{
  enum {
    PREFIX = 1,
    ZERO,
    WIDTH,
    SUFFIX,
    FIRST,
    LAST,
    STEP
  };

  if (strlen (value) > MAX_PATTERN_LENGTH || strchr (value, '%') == NULL)
    return FALSE;

  g_auto (GStrv) parts = g_regex_split_simple ("^([^%]*)%(0?)(\\d{0,2})d([^%]*?)\\s+(-?\\d{1,9})"
                                               "\\s+(-?\\d{1,9})\\s+(-?\\d{1,9})(?:\\s+\\d+)?$",
                                               value, G_REGEX_RAW, 0);
  if (g_strv_length (parts) <= STEP)
    return FALSE;

  int width = (int) g_ascii_strtoll (parts[WIDTH], NULL, 10);
  gint64 first = g_ascii_strtoll (parts[FIRST], NULL, 10);
  gint64 last = g_ascii_strtoll (parts[LAST], NULL, 10);
  gint64 step = g_ascii_strtoll (parts[STEP], NULL, 10);
  gint64 count = step != 0 ? (last - first) / step + 1 : 1;
  for (gint64 i = 0; i < MIN (count, PF_MAX_FILES); i++)
    g_ptr_array_add (self->names,
                     g_strdup_printf (*parts[ZERO] != '\0' ? "%s%0*d%s" : "%s%*d%s", parts[PREFIX],
                                      width, (int) (first + i * step), parts[SUFFIX]));
  return count > 0;
}

gboolean
pf_data_files_add_series (PfDataFiles *self, const char *value, PfTextHeader *header)
{
  if (!g_str_equal (value, "LIST") && !g_str_has_prefix (value, "LIST "))
    return add_pattern (self, value);

  while (header->rest != NULL && self->names->len < PF_MAX_FILES) {
    const char *line = g_strstrip (pf_text_header_take_line (header));

    if (*line != '\0')
      g_ptr_array_add (self->names, g_strdup (line));
  }
  return self->names->len > 0;
}

static gboolean
seek_voxels (const PfDataFiles *self, const PfRawVolume *volume, PfByteSource *source,
             GError **error)
{
  double size = (double) self->n_slices * pf_raw_volume_count_slice_bytes (volume);

  if (!pf_byte_source_skip_lines (source, self->n_lines, error) ||
      !pf_byte_source_skip (source, self->n_bytes, error))
    return FALSE;
  pf_byte_source_set_encoding (source, self->encoding);
  if (self->n_decoded_bytes < 0)
    return pf_byte_source_skip_to_last (source, pf_text_header_to_count (size), error);
  return pf_byte_source_skip (source, self->n_decoded_bytes, error);
}

/* Reads the file whose first slice is @first into @scan, or with no scan checks its length. */
static gboolean
visit_file (const PfDataFiles *self, const PfRawVolume *volume, gint64 first, PfScan *scan,
            const PfProgress *progress, GError **error)
{
  const char *name = self->names->len > 0 ? self->names->pdata[first / self->n_slices] : NULL;
  g_autofree char *start = g_strndup (name, MAX_SHOWN_LENGTH);
  g_autofree char *shown = start != NULL ? pf_text_flatten (start) : NULL;
  g_autofree char *path =
    name != NULL ? pf_file_find_companion (self->header_path, name) : g_strdup (self->header_path);
  int count = MIN (self->n_slices, volume->size[2] - first);

  if (path == NULL)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The file %s, which belongs to it, is missing."),
                    shown);

  g_autoptr (PfByteSource) source = pf_byte_source_new (path, self->offset, error);
  if (source != NULL && seek_voxels (self, volume, source, error) &&
      (scan != NULL
         ? pf_raw_volume_read_slices (volume, source, scan, first, count, progress, error)
         : pf_raw_volume_expect_slices (volume, source, count, error)))
    return TRUE;
  return shown != NULL && pf_file_prefix_error (error, shown);
}

static gboolean
visit_files (const PfDataFiles *self, const PfRawVolume *volume, PfScan *scan,
             const PfProgress *progress, GError **error)
{
  if (volume->size[2] > (double) self->n_slices * MAX (1, self->names->len))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The header lists fewer files than the scan has slices."));
  for (gint64 first = 0; first < volume->size[2]; first += self->n_slices)
    if (!visit_file (self, volume, first, scan, progress, error))
      return FALSE;
  return TRUE;
}

PfScan *
pf_data_files_read (const PfDataFiles *self, const PfRawVolume *volume, const PfProgress *progress,
                    GError **error)
{
  if (!visit_files (self, volume, NULL, progress, error))
    return NULL;

  g_autoptr (PfScan) scan = pf_raw_volume_new_scan (volume, error);
  if (scan == NULL || !visit_files (self, volume, scan, progress, error))
    return NULL;
  return g_steal_pointer (&scan);
}
