/* How a project file finds its scan without naming it. Folders and files of scans are often named
 * after the patient, so a link is a path with each name replaced by a short digest, as in
 * "../#9f86d081/#60303ae2". It is followed by listing each folder on the way. */
#pragma once

#include <glib.h>

/* The link from @folder, and then the one from the root. */
GStrv pf_scan_links_new (const char *scan_path, const char *folder);

/* The absolute path of the first link that leads to a file. Where none does, a path in which the
 * names that were not found are still digests: it can be saved or followed again. */
char *pf_scan_links_follow (const char *const *links, const char *folder);

/* The last folder of such a path whose name is known, or NULL where it holds no digest. */
char *pf_scan_link_dup_known_folder (const char *path);
