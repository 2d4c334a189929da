/* Arguments and messages, as every command has them. */
#include "app/cli/pf-call.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

#include "core/io/pf-file.h"
#include "core/io/pf-text.h"

#define ERASE_LINE "\r\033[K"
#define MOST_THREADS 1024

gboolean
pf_fail_usage (GError **error, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (error,
                     g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, args));
  va_end (args);
  return FALSE;
}

gboolean
pf_call_parse (PfCall *self, const GOptionEntry *entries, int least, int most, GError **error)
{
  g_auto (GStrv) words = g_steal_pointer (&self->arguments);
  const GOptionEntry common[] = {
    { "quiet", 'q', 0, G_OPTION_ARG_NONE, &self->quiet, N_ ("Show only warnings and errors"),
      NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->arguments, NULL, NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (entries != NULL)
    g_option_context_add_main_entries (self->context, entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (self->context, common, GETTEXT_PACKAGE);
  if (!g_option_context_parse_strv (self->context, &words, error))
    return FALSE;

  self->n_arguments = self->arguments != NULL ? (int) g_strv_length (self->arguments) : 0;
  if (self->n_arguments < least)
    return pf_fail_usage (error, _ ("An argument is missing."));
  if (self->n_arguments > most)
    return pf_fail_usage (error, _ ("The argument “%s” is one too many."), self->arguments[most]);
  return TRUE;
}

gboolean
pf_check_threads (int threads, GError **error)
{
  if (threads < 0 || threads > MOST_THREADS)
    return pf_fail_usage (error, _ ("--threads must be from 1 to %d, or 0 for every core."),
                          MOST_THREADS);
  return TRUE;
}

gboolean
pf_prepare_output_folder (const char *folder, GError **error)
{
  if (folder == NULL || folder[0] == '\0')
    return pf_fail_usage (error, _ ("Say which folder to write to, with --out."));
  if (!pf_file_make_folder (folder, error))
    return FALSE;
  if (access (folder, W_OK | X_OK) == 0)
    return TRUE;

  int code = errno;
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
               _ ("The folder cannot be written. %s."), g_strerror (code));
  return pf_file_prefix_error (error, folder);
}

static gboolean
has_terminal (void)
{
  return isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
}

/* Names from files are among the arguments, and must not steer the terminal. */
static void G_GNUC_PRINTF (2, 0) print_line (const char *prefix, const char *format, va_list args)
{
  g_autofree char *text = g_strdup_vprintf (format, args);
  g_autofree char *line = pf_text_flatten (text);

  g_printerr ("%s%s%s\n", has_terminal () ? ERASE_LINE : "", prefix, line);
}

void
pf_call_tell (const PfCall *self, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  if (!self->quiet)
    print_line ("", format, args);
  va_end (args);
}

void
pf_warn (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  print_line (_ ("Warning: "), format, args);
  va_end (args);
}

gboolean
pf_call_shows_progress (const PfCall *self)
{
  return !self->quiet && has_terminal ();
}

void
pf_call_show_progress (const PfCall *self, const char *text, double fraction)
{
  g_autofree char *line = pf_text_flatten (text);

  if (pf_call_shows_progress (self))
    g_printerr (ERASE_LINE "%3.0f%%  %s", 100 * fraction, line);
}

void
pf_call_end_progress (const PfCall *self)
{
  if (pf_call_shows_progress (self))
    g_printerr (ERASE_LINE);
}
