/* Finds the DICOM images at a path, and reads their headers. */
#pragma once

#include "core/io/dicom/pf-dicom-image.h"
#include "core/pf-progress.h"

typedef struct {
  GArray *images; /* PfDicomImage, by file name; those of a file that was asked for come first */
  GStringChunk *strings;
} PfDicomIndex;

/* Whether a file that begins with these bytes may be DICOM, with or without a preamble. */
gboolean pf_dicom_recognise (const char *start, gsize size);

/* Whether @path stands for all that a folder holds: it is the folder, or its DICOMDIR. */
gboolean pf_dicom_is_collection (const char *path);

/* Of a collection, with the folders under it; of a file with many frames; or of a file with one,
 * and the files beside it. Fails where there is no image. */
PfDicomIndex *pf_dicom_index_new (const char *path, const PfProgress *progress, GError **error);
void pf_dicom_index_free (PfDicomIndex *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfDicomIndex, pf_dicom_index_free)
