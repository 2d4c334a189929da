/* Reads a large file piece by piece, and unpacks gzip or zlib data on the way. */
#pragma once

#include <glib.h>

typedef struct PfByteSource PfByteSource;

/* Starts at @offset in the file, from where the data is @packed or not. */
PfByteSource *pf_byte_source_new (const char *path, gint64 offset, gboolean packed, GError **error);

/* Starts @size bytes before the end of a file that is not packed. */
PfByteSource *pf_byte_source_new_from_end (const char *path, gint64 size, GError **error);
void pf_byte_source_free (PfByteSource *self);

/* These fail where the data ends early or is damaged. */
gboolean pf_byte_source_read (PfByteSource *self, void *buffer, gsize size, GError **error);
gboolean pf_byte_source_skip (PfByteSource *self, gint64 size, GError **error);

/* Fails where the file is too short to hold @size bytes, however well they are packed. */
gboolean pf_byte_source_expect (const PfByteSource *self, double size, GError **error);

/* Where packed data ends here, tests its checksum. */
gboolean pf_byte_source_verify (PfByteSource *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfByteSource, pf_byte_source_free)
