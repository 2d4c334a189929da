/* Asks the system about the part of a path up to its last "..", and keeps the names after that. */
#include "core/project/pf-path.h"

#include <stdlib.h>
#include <string.h>

#define UP "/../"

char *
pf_path_make_absolute (const char *path)
{
  g_autofree char *enclosed = g_strconcat (g_path_is_absolute (path) ? "" : "./", path, "/", NULL);
  const char *last = g_strrstr (enclosed, UP);
  g_autofree char *head = last != NULL ? g_strndup (enclosed, last + strlen (UP) - enclosed) : NULL;
  g_autofree char *real = head != NULL ? realpath (head, NULL) : NULL;
  g_autofree char *whole = real != NULL ? g_build_filename (real, last + strlen (UP), NULL) : NULL;

  return g_canonicalize_filename (whole != NULL ? whole : path, NULL);
}
