/* Numbers from the tags of a DICOM file. */
#pragma once

#include "core/io/dicom/pf-dcmtk.h"

/* The first n values of a tag. FALSE where there are fewer, or one is not a finite number. */
gboolean pf_dicom_file_get_numbers (const PfDicomFile *self, int frame, PfDicomTag tag, int n,
                                    double *out);

/* The first value, or @fallback. */
double pf_dicom_file_get_number (const PfDicomFile *self, int frame, PfDicomTag tag,
                                 double fallback);

/* The same for a whole number that holds for all frames. */
int pf_dicom_file_get_count (const PfDicomFile *self, PfDicomTag tag, int fallback);

/* Whether @text occurs in the values of a tag. */
gboolean pf_dicom_file_mentions (const PfDicomFile *self, int frame, PfDicomTag tag,
                                 const char *text);
