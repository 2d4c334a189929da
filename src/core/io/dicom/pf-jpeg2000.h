/* Decodes a JPEG 2000 frame, for which DCMTK has no codec. */
#pragma once

#include <glib.h>

/* The first component of an image of @size columns and rows, or its luminance where it @is_rgb,
 * as whole numbers of @sample_size bytes each. @bits is set to the precision that it has. */
gboolean pf_jpeg2000_decode (const GByteArray *codestream, const int size[2], gboolean is_rgb,
                             gsize sample_size, void *out, int *bits, GError **error);
