/* The folder that fit and separate write. */
#pragma once

#include "core/project/pf-project.h"

#define PF_FOLDER_PROJECT "project.pfit"
#define PF_FOLDER_REPORT "report.json"

/* Writes the project, and the meshes and report of each fitted organ: into @folder itself where
 * there is one organ to fit, and otherwise into a folder for each. A project there that someone
 * has saved is kept under another name, with a warning. */
gboolean pf_fit_folder_write (const PfProject *project, const char *folder, GError **error);

/* Removes the meshes and report of an earlier fit, so that they cannot pass for one that failed. */
void pf_fit_folder_remove_results (const char *folder);

/* The paths, in order, of the folders in @folder that hold the report of one of several organs. */
GPtrArray *pf_fit_folder_list_organs (const char *folder);
