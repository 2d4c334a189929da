/* The folder that fit and separate write. */
#pragma once

#include "core/project/pf-project.h"

#define PF_FOLDER_PROJECT "project.pfit"
#define PF_FOLDER_REPORT "report.json"

/* Writes the project, and the meshes and report of each fitted organ: into @folder itself where
 * there is one organ to fit, and otherwise into a folder for each. @revision is that of the
 * project file in @folder, where the project was read from there, or NULL. */
gboolean pf_fit_folder_write (const PfProject *project, const char *folder, const char *revision,
                              GError **error);

/* Removes the meshes and report of an earlier fit, so that they cannot pass for one that failed. */
void pf_fit_folder_remove_results (const char *folder);

/* @revision where @path is the project file in @folder, and otherwise NULL. */
const char *pf_fit_folder_get_revision (const char *folder, const char *path, const char *revision);
