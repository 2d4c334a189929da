/* Decodes the pixels of DICOM images. It keeps the last file open, for its other frames. One thread
 * at a time may use it. Errors name the image's file. */
#pragma once

#include "core/io/dicom/pf-dicom-image.h"

typedef struct {
  const char *path;
  PfDicomFile *file;
} PfDicomDecoder;

void pf_dicom_decoder_clear (PfDicomDecoder *self);

/* The stored values, before rescaling, in the image's type. Colour becomes luminance. */
gboolean pf_dicom_decoder_read (PfDicomDecoder *self, const PfDicomImage *image, void *out,
                                GError **error);

/* A new array of the values after rescaling. */
float *pf_dicom_decoder_dup_values (PfDicomDecoder *self, const PfDicomImage *image,
                                    GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PfDicomDecoder, pf_dicom_decoder_clear)
