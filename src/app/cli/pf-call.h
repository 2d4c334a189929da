/* One call of a command: its arguments, its interruption, and what it says to the user. */
#pragma once

#include <gio/gio.h>

#define PF_PROGRAM_NAME "plastifit-cli"

typedef struct {
  GOptionContext *context; /* has the command's synopsis and summary */
  GStrv arguments;         /* once parsed: those that are not options */
  int n_arguments;
  gboolean quiet;
  GCancellable *cancellable;
} PfCall;

/* Parses @entries, which may be NULL, and requires from @least to @most other arguments. Text
 * options are G_OPTION_ARG_FILENAME, which takes any bytes in any locale. */
gboolean pf_call_parse (PfCall *self, const GOptionEntry *entries, int least, int most,
                        GError **error);

/* Sets an error for which the way to the command's help is shown, and returns FALSE. */
gboolean pf_fail_usage (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

gboolean pf_check_threads (int threads, GError **error);

/* Makes sure that --out was given, and that the folder exists and can be written. */
gboolean pf_prepare_output_folder (const char *folder, GError **error);

/* Each prints a line on standard error. Only a warning is printed when the call is quiet. */
void pf_call_tell (const PfCall *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void pf_warn (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* A line that the next one replaces. It is shown only on a terminal. */
gboolean pf_call_shows_progress (const PfCall *self);
void pf_call_show_progress (const PfCall *self, const char *text, double fraction);
void pf_call_end_progress (const PfCall *self);
