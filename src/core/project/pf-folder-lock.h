/* Lets processes take turns at looking at a file and replacing it. The lock is on the file's
 * folder, as the file itself is replaced. Where a file system has no locks, nobody waits. */
#pragma once

#include <glib.h>

typedef int PfFolderLock;

#define PF_FOLDER_LOCK_NONE (-1)

/* Waits for the lock on the folder that holds @path. */
PfFolderLock pf_folder_lock_take (const char *path);
void pf_folder_lock_release (PfFolderLock self);

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (PfFolderLock, pf_folder_lock_release, PF_FOLDER_LOCK_NONE)
