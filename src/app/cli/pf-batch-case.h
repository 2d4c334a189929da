/* One case of a batch: the fit that it asks for, and how that ended, as its folder records it. */
#pragma once

#include "app/cli/pf-fit-flags.h"
#include "core/project/pf-manifest.h"

typedef enum {
  PF_CASE_PENDING,
  PF_CASE_DONE,
  PF_CASE_FAILED,
} PfCaseStatus;

typedef struct {
  const PfManifestRow *row;
  PfCase in_file;  /* what its case file gives, as far as that can be read */
  char *folder;    /* absolute */
  GStrv arguments; /* of the program that fits it */
  char *recipe;    /* a digest of its options and of the content of its files */
  PfCaseStatus status;
  char *message; /* why it failed, or its warnings, as they are recorded; may be NULL */
  double seconds;
} PfBatchCase;

/* @digests is a table of strings that remembers the files that were read. */
PfBatchCase *pf_batch_case_new (const PfManifestRow *row, const char *folder,
                                const PfFitFlags *flags, GHashTable *digests);
void pf_batch_case_free (PfBatchCase *self);

/* Reads how it ended. It is pending where its folder has no record of the same recipe. */
void pf_batch_case_recall (PfBatchCase *self);

/* Removes its record and its report before it is fitted again, and the results in its organs'
 * folders, as it may have other organs by now. */
void pf_batch_case_forget (const PfBatchCase *self);

/* A case that failed loses the meshes of an earlier run. */
gboolean pf_batch_case_record (PfBatchCase *self, PfCaseStatus status, const char *message,
                               double seconds, GError **error);

const char *pf_case_status_get_name (PfCaseStatus status);
