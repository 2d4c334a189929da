/* Lists the DICOM series of a folder, for the user to choose from. */
#pragma once

#include "core/pf-progress.h"

#define PF_THUMBNAIL_SIZE 96

typedef struct {
  char *id;          /* what pf_read_scan () takes as its series */
  char *description; /* UTF-8 from the file, for display only; may be empty */
  char *modality;    /* such as CT; may be empty */
  int number;        /* the scanner's series number, or 0 */
  int size[3];       /* columns, rows and slices */
  char *problem;     /* why it cannot be opened, as a translated sentence, or NULL */
  GBytes *thumbnail; /* the middle slice as PF_THUMBNAIL_SIZE squared grey bytes, or NULL */
} PfSeries;

/* The PfSeries in a folder and the folders under it. The first is the one that pf_read_scan ()
 * takes by itself. Localizers are listed only where there is nothing else. For a file other than
 * a DICOMDIR the list is empty, as there is nothing to choose. */
GPtrArray *pf_series_list (const char *path, const PfProgress *progress, GError **error);
