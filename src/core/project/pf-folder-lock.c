/* An advisory lock on a folder. */
#include "core/project/pf-folder-lock.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

PfFolderLock
pf_folder_lock_take (const char *path)
{
  g_autofree char *real = realpath (path, NULL);
  g_autofree char *folder = g_path_get_dirname (real != NULL ? real : path);
  int fd = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  if (fd >= 0)
    TEMP_FAILURE_RETRY (flock (fd, LOCK_EX));
  return fd;
}

void
pf_folder_lock_release (PfFolderLock self)
{
  close (self);
}
