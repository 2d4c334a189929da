/* Tells what kind of thing a file holds. */
#include "core/io/pf-file.h"
#include "core/io/pf-read-private.h"
#include "core/io/pf-read.h"
#include "core/io/scan/pf-scan-formats.h"

#define PEEK_SIZE 1024

static GStrv
list_suffixes (const char *(*get_suffix) (guint index))
{
  g_autoptr (GStrvBuilder) suffixes = g_strv_builder_new ();

  for (guint i = 0; get_suffix (i) != NULL; i++)
    g_strv_builder_add (suffixes, get_suffix (i));
  return g_strv_builder_end (suffixes);
}

GStrv
pf_file_kind_dup_suffixes (PfFileKind kind)
{
  switch (kind) {
  case PF_FILE_SCAN:
    return pf_scan_formats_dup_suffixes ();
  case PF_FILE_MESH:
    return list_suffixes (pf_mesh_format_get_suffix);
  case PF_FILE_POINTS:
    return list_suffixes (pf_point_format_get_suffix);
  case PF_FILE_CASE:
    return g_strdupv ((char *[]){ (char *) "json", NULL });
  case PF_FILE_PROJECT:
    return g_strdupv ((char *[]){ (char *) "pfit", NULL });
  default:
    return g_new0 (char *, 1);
  }
}

/* Points come before cases, so that .mrk.json wins over .json. */
static PfFileKind
find_by_suffix (const char *path)
{
  for (PfFileKind kind = PF_FILE_SCAN; kind <= PF_FILE_PROJECT; kind++) {
    g_auto (GStrv) suffixes = pf_file_kind_dup_suffixes (kind);

    for (int i = 0; suffixes[i] != NULL; i++)
      if (pf_file_has_suffix (path, suffixes[i]))
        return kind;
  }
  return PF_FILE_UNKNOWN;
}

PfFileKind
pf_file_get_kind (const char *path)
{
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return PF_FILE_SCAN;

  PfFileKind kind = find_by_suffix (path);
  if (kind != PF_FILE_UNKNOWN && kind != PF_FILE_CASE)
    return kind;

  /* Slicer's markups may end in a plain .json too. */
  char buffer[PEEK_SIZE];
  PfCursor start = pf_cursor_make (buffer, pf_file_peek (path, buffer, sizeof buffer));
  if (pf_point_format_recognize (start))
    return PF_FILE_POINTS;
  if (kind == PF_FILE_CASE)
    return kind;
  if (pf_mesh_format_recognize (start))
    return PF_FILE_MESH;
  return pf_scan_formats_recognise (path) ? PF_FILE_SCAN : PF_FILE_UNKNOWN;
}
