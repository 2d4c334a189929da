/* The binary arrays of VTK's XML formats: a header of sizes, and data that may be compressed. */
#pragma once

#include "core/io/pf-cursor.h"

typedef struct {
  PfEncoding byte_order;
  PfScalar header_type;
  char *compressor; /* as the file names it, or NULL */
  gint64 budget;    /* how many more bytes the file may unpack to */
} PfVtkBinary;

/* The bytes of the array at the start of @stored, which may be in base64. */
GBytes *pf_vtk_binary_unpack (PfVtkBinary *self, PfCursor stored, gboolean is_base64,
                              GError **error);
