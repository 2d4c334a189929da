/* Reading and writing whole files, and their names. */
#include "config.h"

#include "core/io/pf-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_NAME_BYTES 100 /* two such names and a suffix fit any file system */

typedef struct {
  char *target;
  char *temporary; /* NULL once it has become the target */
} Staged;

struct PfFileBatch {
  GPtrArray *files; /* Staged */
};

gboolean
pf_file_prefix_error (GError **error, const char *path)
{
  if (error != NULL && !g_error_matches (*error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    g_autofree char *name = g_filename_display_name (path);

    g_prefix_error (error, "%s: ", name);
  }
  return FALSE;
}

/* Reports errno after a sentence that says what failed. */
static gboolean
fail_with_errno (GError **error, const char *path, const char *sentence)
{
  int code = errno;

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s %s.", sentence,
               g_strerror (code));
  return pf_file_prefix_error (error, path);
}

static gboolean
fail_to_write (GError **error, const char *path)
{
  return fail_with_errno (error, path, _ ("The file cannot be written."));
}

/* Reads until @size or the end of the file. Returns the count, or -1. */
static gssize
read_fully (int fd, char *buffer, gsize size)
{
  gsize done = 0;

  while (done < size) {
    gssize count = TEMP_FAILURE_RETRY (read (fd, buffer + done, size - done));

    if (count < 0)
      return -1;
    if (count == 0)
      break;
    done += count;
  }
  return (gssize) done;
}

/* Does not wait where the path is a pipe. */
static int
open_to_read (const char *path)
{
  return g_open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK, 0);
}

static gboolean
check_regular (const struct stat *status, GError **error)
{
  if (S_ISDIR (status->st_mode))
    return pf_fail (error, PF_ERROR_INPUT, _ ("This is a folder, where a file is needed."));
  if (!S_ISREG (status->st_mode))
    return pf_fail (error, PF_ERROR_INPUT, _ ("This is not a regular file."));
  return TRUE;
}

static gboolean
check_size (const struct stat *status, gint64 limit, GError **error)
{
  if (status->st_size == 0)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The file is empty."));
  if (status->st_size > limit) {
    g_autofree char *size = g_format_size (limit);

    return pf_fail (error, PF_ERROR_LIMIT, _ ("The file is larger than the limit of %s."), size);
  }
  return TRUE;
}

static GBytes *
read_open_file (int fd, const char *path, gint64 limit, GError **error)
{
  struct stat status = { 0 };

  fstat (fd, &status);
  if (!check_regular (&status, error) || !check_size (&status, limit, error)) {
    pf_file_prefix_error (error, path);
    return NULL;
  }

  g_autofree char *data = g_try_malloc (status.st_size + 1);
  gssize size = data != NULL ? read_fully (fd, data, status.st_size) : -1;
  if (size < 0) {
    fail_with_errno (error, path, _ ("The file cannot be read."));
    return NULL;
  }
  data[size] = '\0';
  return g_bytes_new_take (g_steal_pointer (&data), size);
}

GBytes *
pf_file_read (const char *path, GError **error)
{
  return pf_file_read_within (path, PF_MAX_BYTES, error);
}

GBytes *
pf_file_read_within (const char *path, gint64 limit, GError **error)
{
  g_return_val_if_fail (path != NULL, NULL);

  int fd = open_to_read (path);
  if (fd < 0) {
    fail_with_errno (error, path, _ ("The file cannot be opened."));
    return NULL;
  }

  GBytes *bytes = read_open_file (fd, path, limit, error);
  close (fd);
  return bytes;
}

gsize
pf_file_peek (const char *path, void *buffer, gsize size)
{
  int fd = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? open_to_read (path) : -1;

  if (fd < 0)
    return 0;

  gssize count = read_fully (fd, buffer, size);
  close (fd);
  return MAX (count, 0);
}

/* Closes @fd in any case. The data reach the disk before the file gets its name. */
static gboolean
write_and_close (int fd, const char *data, gsize size)
{
  gssize count = 0;

  for (gsize done = 0; done < size && count >= 0; done += count)
    count = TEMP_FAILURE_RETRY (write (fd, data + done, size - done));
  if (count < 0 || (fdatasync (fd) != 0 && errno != EINVAL)) {
    int code = errno;

    close (fd);
    errno = code;
    return FALSE;
  }
  return close (fd) == 0;
}

static void
free_staged (gpointer data)
{
  Staged *staged = data;

  if (staged->temporary != NULL)
    g_unlink (staged->temporary);
  g_free (staged->temporary);
  g_free (staged->target);
  g_free (staged);
}

PfFileBatch *
pf_file_batch_new (void)
{
  PfFileBatch *self = g_new (PfFileBatch, 1);

  self->files = g_ptr_array_new_with_free_func (free_staged);
  return self;
}

void
pf_file_batch_free (PfFileBatch *self)
{
  if (self == NULL)
    return;
  g_ptr_array_unref (self->files);
  g_free (self);
}

gboolean
pf_file_batch_add (PfFileBatch *self, const char *path, const void *data, gsize size,
                   GError **error)
{
  g_return_val_if_fail (path != NULL, FALSE);

  g_autofree char *resolved = realpath (path, NULL);
  const char *target = resolved != NULL ? resolved : path;
  g_autofree char *folder = g_path_get_dirname (target);
  g_autofree char *temporary = g_build_filename (folder, ".plastifit-XXXXXX", NULL);
  struct stat old;
  gboolean replaces = stat (target, &old) == 0;

  /* A name that is too long would otherwise fail only when others have been replaced. */
  if (!replaces && errno != ENOENT)
    return fail_to_write (error, path);
  if (replaces && !check_regular (&old, error))
    return pf_file_prefix_error (error, path);
  if (replaces && access (target, W_OK) != 0)
    return fail_to_write (error, path);

  int fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, 0666);
  if (fd < 0)
    return fail_to_write (error, path);

  Staged *staged = g_new (Staged, 1);
  staged->target = g_strdup (target);
  staged->temporary = g_steal_pointer (&temporary);
  g_ptr_array_add (self->files, staged);
  if (replaces)
    fchmod (fd, old.st_mode & 0777);
  return write_and_close (fd, data, size) || fail_to_write (error, path);
}

/* A new name survives a power cut once its folder is on the disk. Not every file system can. */
static void
sync_folder_of (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  int fd = open_to_read (folder);

  if (fd < 0)
    return;
  fsync (fd);
  close (fd);
}

gboolean
pf_file_batch_commit (PfFileBatch *self, GError **error)
{
  for (guint i = 0; i < self->files->len; i++) {
    Staged *staged = self->files->pdata[i];

    if (g_rename (staged->temporary, staged->target) != 0)
      return fail_to_write (error, staged->target);
    g_clear_pointer (&staged->temporary, g_free);
  }
  for (guint i = 0; i < self->files->len; i++)
    sync_folder_of (((Staged *) self->files->pdata[i])->target);
  return TRUE;
}

gboolean
pf_file_write (const char *path, const void *data, gsize size, GError **error)
{
  g_autoptr (PfFileBatch) batch = pf_file_batch_new ();

  return pf_file_batch_add (batch, path, data, size, error) && pf_file_batch_commit (batch, error);
}

gboolean
pf_file_make_folder (const char *path, GError **error)
{
  if (g_mkdir_with_parents (path, 0777) != 0)
    return fail_with_errno (error, path, _ ("The folder cannot be made."));
  return TRUE;
}

char *
pf_file_make_safe_name (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  GString *name = g_string_new (NULL);
  gboolean gap = FALSE;

  for (const char *at = valid; *at != '\0' && name->len < MAX_NAME_BYTES;
       at = g_utf8_next_char (at)) {
    gunichar letter = g_utf8_get_char (at);
    gboolean may_start = g_unichar_isalnum (letter) || letter == '_';
    gboolean may_follow = letter == '-' || letter == '.' || g_unichar_ismark (letter);

    if (!may_start && !(may_follow && name->len > 0)) {
      gap = name->len > 0;
      continue;
    }
    if (gap)
      g_string_append_c (name, '_');
    gap = FALSE;
    g_string_append_unichar (name, letter);
  }
  if (name->len == 0)
    g_string_append (name, "unnamed");
  return g_string_free (name, FALSE);
}

gboolean
pf_file_has_suffix (const char *path, const char *suffix)
{
  gsize length = strlen (path);
  gsize n = strlen (suffix);

  return length > n && path[length - n - 1] == '.' &&
         g_ascii_strcasecmp (path + length - n, suffix) == 0;
}

char *
pf_file_strip_suffix (const char *path)
{
  const char *dot = strrchr (path, '.');

  if (dot == NULL || strchr (dot, '/') != NULL)
    return g_strdup (path);
  return g_strndup (path, dot - path);
}

static char *
find_in_any_case (const char *folder, const char *name)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *entry;

  for (int n = 0; dir != NULL && n < PF_MAX_FILES && (entry = g_dir_read_name (dir)) != NULL; n++)
    if (g_ascii_strcasecmp (entry, name) == 0)
      return g_build_filename (folder, entry, NULL);
  return NULL;
}

char *
pf_file_find_companion (const char *path, const char *name)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *slashed = g_strdelimit (g_strdup (name), "\\", '/');
  g_autofree char *last_part = g_path_get_basename (slashed);
  g_autofree char *as_written =
    g_path_is_absolute (slashed) ? g_strdup (slashed) : g_build_filename (folder, slashed, NULL);
  g_autofree char *beside = g_build_filename (folder, last_part, NULL);

  if (g_file_test (as_written, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&as_written);
  if (g_file_test (beside, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&beside);
  return find_in_any_case (folder, last_part);
}

GBytes *
pf_file_read_companion (const char *path, const char *name, GError **error)
{
  g_autofree char *slashed = g_strdelimit (g_strdup (name), "\\", '/');
  g_autofree char *last_part = g_path_get_basename (slashed);
  gboolean leaves = g_path_is_absolute (slashed) || strstr (slashed, "../") != NULL;
  g_autofree char *found = pf_file_find_companion (path, leaves ? last_part : slashed);

  if (found != NULL)
    return pf_file_read (found, error);

  g_autofree char *shown = g_filename_display_name (last_part);
  pf_fail (error, PF_ERROR_FORMAT, _ ("The file “%s”, which belongs beside it, is missing."),
           shown);
  return NULL;
}
