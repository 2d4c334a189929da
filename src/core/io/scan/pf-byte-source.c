/* Reads a large file piece by piece, and unpacks gzip or zlib data on the way. */
#include "config.h"

#include "core/io/scan/pf-byte-source.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <sys/stat.h>
#include <zlib.h>

#include "core/pf-error.h"

#define BUFFER_SIZE 65536
#define GZIP_OR_ZLIB (MAX_WBITS + 32)
#define MAX_DEFLATE_RATIO 1032.0

struct PfByteSource {
  FILE *file;
  gint64 length; /* from the offset to the end of the file */
  gboolean packed;
  z_stream stream;
  int status; /* of the last inflate () */
  guint8 input[BUFFER_SIZE];
};

static gboolean
fail_short (GError **error)
{
  return pf_fail (error, PF_ERROR_FORMAT,
                  _ ("The file ends before all voxels are read. It may be an incomplete copy."));
}

static gboolean
fail_damaged (GError **error)
{
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The compressed data is damaged."));
}

static gboolean
fail_system (GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (errno), g_strerror (errno));
  return FALSE;
}

static gboolean
open_file (PfByteSource *self, const char *path, gint64 offset, GError **error)
{
  struct stat status;

  if (stat (path, &status) != 0)
    return fail_system (error);
  if (!S_ISREG (status.st_mode))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("This is not a regular file."));
  if (offset > status.st_size)
    return fail_short (error);
  self->length = status.st_size - offset;
  self->file = fopen (path, "rbe");
  if (self->file == NULL || fseeko (self->file, offset, SEEK_SET) != 0)
    return fail_system (error);
  return TRUE;
}

PfByteSource *
pf_byte_source_new (const char *path, gint64 offset, gboolean packed, GError **error)
{
  g_autoptr (PfByteSource) self = g_new0 (PfByteSource, 1);

  if (!open_file (self, path, offset, error))
    return NULL;
  self->packed = packed;
  if (packed)
    self->status = inflateInit2 (&self->stream, GZIP_OR_ZLIB);
  return g_steal_pointer (&self);
}

PfByteSource *
pf_byte_source_new_from_end (const char *path, gint64 size, GError **error)
{
  g_autoptr (PfByteSource) self = pf_byte_source_new (path, 0, FALSE, error);

  if (self == NULL || !pf_byte_source_skip (self, MAX (0, self->length - size), error))
    return NULL;
  return g_steal_pointer (&self);
}

void
pf_byte_source_free (PfByteSource *self)
{
  if (self == NULL)
    return;
  if (self->packed)
    inflateEnd (&self->stream);
  if (self->file != NULL)
    fclose (self->file);
  g_free (self);
}

/* Unpacks until the output is full, or the data ends or goes wrong. */
static void
unpack (PfByteSource *self)
{
  z_stream *stream = &self->stream;

  while (self->status == Z_OK && stream->avail_out > 0) {
    if (stream->avail_in == 0) {
      stream->next_in = self->input;
      stream->avail_in = fread (self->input, 1, sizeof self->input, self->file);
    }
    self->status = inflate (stream, Z_NO_FLUSH);
  }
}

static gboolean
read_packed (PfByteSource *self, guint8 *buffer, gsize size, GError **error)
{
  while (size > 0) {
    /* Several gzip members in a row make one stream. */
    if (self->status == Z_STREAM_END)
      self->status = inflateReset (&self->stream);
    if (self->status != Z_OK)
      return self->status == Z_BUF_ERROR ? fail_short (error) : fail_damaged (error);

    self->stream.next_out = buffer;
    self->stream.avail_out = MIN (size, G_MAXINT);
    unpack (self);
    size -= self->stream.next_out - buffer;
    buffer = self->stream.next_out;
  }
  return TRUE;
}

gboolean
pf_byte_source_read (PfByteSource *self, void *buffer, gsize size, GError **error)
{
  if (self->packed)
    return read_packed (self, buffer, size, error);
  if (fread (buffer, 1, size, self->file) == size)
    return TRUE;
  return ferror (self->file) ? fail_system (error) : fail_short (error);
}

gboolean
pf_byte_source_skip (PfByteSource *self, gint64 size, GError **error)
{
  guint8 dropped[4096];

  if (!pf_byte_source_expect (self, size, error))
    return FALSE;
  if (!self->packed)
    return fseeko (self->file, size, SEEK_CUR) == 0 || fail_system (error);
  for (; size > 0; size -= sizeof dropped)
    if (!read_packed (self, dropped, MIN ((gsize) size, sizeof dropped), error))
      return FALSE;
  return TRUE;
}

gboolean
pf_byte_source_expect (const PfByteSource *self, double size, GError **error)
{
  return size <= self->length * (self->packed ? MAX_DEFLATE_RATIO : 1) || fail_short (error);
}

gboolean
pf_byte_source_verify (PfByteSource *self, GError **error)
{
  guint8 next;

  if (!self->packed)
    return TRUE;
  self->stream.next_out = &next;
  self->stream.avail_out = 1;
  unpack (self);
  return self->status != Z_DATA_ERROR || fail_damaged (error);
}
