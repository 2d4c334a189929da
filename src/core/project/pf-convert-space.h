/* Mends points that were given in RAS and read as LPS. Landmarks, markers and attachments come from
 * different files, so each kind is judged by itself. */
#pragma once

#include "core/project/pf-project.h"

/* Whether, for some kind of point, more would lie inside the scan as RAS than do now. */
gboolean pf_organ_seems_ras (const PfOrgan *self, const PfScan *scan);

/* Converts those kinds of an organ's points in a fresh copy, or every kind where the scan does not
 * tell. Attachments that follow a bone stay on it. */
void pf_project_convert_from_ras (PfProject *self, guint organ);
