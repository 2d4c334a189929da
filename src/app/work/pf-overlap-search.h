/* Finds, on a worker, where the organs of a changing project lie inside each other. */
#pragma once

#include "render/pf-overlap-marks.h"

typedef struct PfOverlapSearch PfOverlapSearch;

/* @on_found is called on the main thread when there are new marks. */
PfOverlapSearch *pf_overlap_search_new (void (*on_found) (gpointer data), gpointer data);
void pf_overlap_search_free (PfOverlapSearch *self);

/* Starts a search, unless one runs or the marks hold for @project. So call it again from on_found,
 * as the organs may have moved meanwhile. */
void pf_overlap_search_update (PfOverlapSearch *self, const PfProject *project);

/* Those that were found last, or NULL. */
const PfOverlapMarks *pf_overlap_search_get_marks (const PfOverlapSearch *self);
