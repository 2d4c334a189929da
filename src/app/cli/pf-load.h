/* What several commands read: a project's organ by name, and its scan. */
#pragma once

#include "core/project/pf-project.h"

/* The organ of this name, or the only one that has it in another letter case. Where @name is NULL,
 * the project must have just one that is not fixed. */
const PfOrgan *pf_load_find_organ (const PfProject *project, const char *name, GError **error);

/* Gives a fresh copy its scan, from @path unless that is NULL. Fails where the scan that the
 * project itself leads to is not the one that its points were placed on. */
gboolean pf_load_scan (PfProject *project, const char *path, GCancellable *cancellable,
                       GError **error);

/* Prints the warnings of a project's loaded scan, and of points that lie outside it. */
void pf_load_warn_of_scan (const PfProject *project);

void pf_load_warn_if_stale (const PfOrgan *organ);
void pf_load_warn_if_unfitted (const PfOrgan *organ);
