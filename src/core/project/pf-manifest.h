/* A manifest: a table with a case to a row. The column "case" names a case file, its folder or a
 * project. Other columns are the keys of a case, and override it. A plain list of cases will do. */
#pragma once

#include "core/project/pf-case.h"

typedef struct {
  char *name;      /* as given, or made from the case's path */
  char *case_path; /* or NULL */
  PfCase given;
  char *problem; /* why the row cannot be used, or NULL */
} PfManifestRow;

/* A GArray of PfManifestRow, never empty, with absolute paths. A bad row does not fail the others.
 */
GArray *pf_manifest_read (const char *path, GError **error);
