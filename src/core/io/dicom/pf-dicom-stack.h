/* Sorts DICOM images into stacks: parallel slices of one series that make one volume. */
#pragma once

#include "core/io/dicom/pf-dicom-index.h"

typedef struct {
  char *name;        /* the series' UID, with "#2" and so on for its further stacks */
  char *id;          /* a digest of that, which does not lead back to the patient */
  GPtrArray *slices; /* PfDicomImage of the index, along their normal; never empty */
  char *problem;     /* why it cannot be opened, or NULL */
} PfDicomStack;

/* The PfDicomStack of an index, which must outlive them: volumes first, and the largest first. */
GPtrArray *pf_dicom_stacks_find (const PfDicomIndex *index);

/* The stack with this id or name. For NULL it is the one of the file @path, or the first of a
 * folder. */
const PfDicomStack *pf_dicom_stacks_choose (const GPtrArray *stacks, const PfDicomIndex *index,
                                            const char *path, const char *id, GError **error);

/* Whether it has several slices with a place in the patient, and is no localizer. */
gboolean pf_dicom_stack_is_volume (const PfDicomStack *self);

static inline const PfDicomImage *
pf_dicom_stack_get_slice (const PfDicomStack *self, guint index)
{
  return g_ptr_array_index (self->slices, index);
}
