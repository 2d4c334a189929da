/* plastifit-cli: finds the command, runs it, and reports how it ended. */
#include "config.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>

#include "app/cli/pf-commands.h"
#include "app/pf-installation.h"
#include "core/io/pf-text.h"
#include "core/pf-allocator.h"
#include "core/pf-error.h"

enum {
  STATUS_SUCCESS = 0,
  STATUS_NO_FIT = 1,
  STATUS_BAD_INPUT = 2,
  STATUS_INTERRUPTED = 128 + SIGINT,
};

typedef struct {
  const char *name;
  gboolean (*run) (PfCall *call, GError **error);
  const char *synopsis;
  const char *summary;
} Command;

static const Command commands[] = {
  { "fit", pf_cmd_fit, N_ ("[CASE.json | PROJECT.pfit] --out DIR"),
    N_ ("Fit templates to their points, and write the meshes") },
  { "info", pf_cmd_info, N_ ("FILE"), N_ ("Describe a scan, a mesh, points or a project") },
  { "export", pf_cmd_export, N_ ("PROJECT.pfit FILE"),
    N_ ("Write fitted organs in the format that the extension names") },
  { "separate", pf_cmd_separate, N_ ("DIR… --out DIR"),
    N_ ("Push fitted organs out of each other") },
  { "suggest", pf_cmd_suggest, N_ ("PROJECT.pfit"),
    N_ ("Print where to click next, as marker CSV") },
  { "batch", pf_cmd_batch, N_ ("MANIFEST.csv --out DIR"),
    N_ ("Fit many cases, and summarise them") },
  { "render", pf_cmd_render, N_ ("PROJECT.pfit FILE.png"),
    N_ ("Draw the four views as a picture") },
  { "example", pf_cmd_example, N_ ("DIR"), N_ ("Write the built-in example as a case") },
};

static const Command *
find_command (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i].name, name))
      return &commands[i];
  return NULL;
}

static char *
dup_overview (void)
{
  GString *text = g_string_new (NULL);

  g_string_append_printf (
    text, "%s\n  %s %s\n\n%s\n\n%s\n", _ ("Usage:"), PF_PROGRAM_NAME, _ ("COMMAND [OPTION…]"),
    _ ("Fits a template mesh of an organ to a scan, from a few points."), _ ("Commands:"));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (text, "  %-10s%s\n", commands[i].name, _ (commands[i].summary));
  g_string_append_printf (text, "\n%s\n  %s example kidney\n  %s fit kidney/case.json --out fit\n",
                          _ ("To try it:"), PF_PROGRAM_NAME, PF_PROGRAM_NAME);
  g_string_append_printf (text, "\n%s\n",
                          _ ("After a command, --help lists its options. --version prints the "
                             "version.\nThe exit status is 0 for success, 1 where no fit could be "
                             "made, and 2 for bad\nusage or input."));
  return g_string_free (text, FALSE);
}

/* Names from files are in the message, and must not steer the terminal. */
static void
print_message (const char *message)
{
  g_auto (GStrv) lines = g_strsplit (message, "\n", -1);

  g_printerr ("%s: ", PF_PROGRAM_NAME);
  for (char **line = lines; *line != NULL; line++) {
    g_autofree char *flat = pf_text_flatten (*line);

    g_printerr ("%s\n", flat);
  }
}

static int
report_error (const Command *command, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    print_message (_ ("Interrupted."));
    return STATUS_INTERRUPTED;
  }
  print_message (error->message);
  if (error->domain == G_OPTION_ERROR)
    g_printerr ("%s %s %s %s\n%s\n", _ ("Usage:"), PF_PROGRAM_NAME, command->name,
                _ (command->synopsis), _ ("Add --help to see the options."));
  if (g_error_matches (error, PF_ERROR, PF_ERROR_FIT) ||
      g_error_matches (error, PF_ERROR, PF_ERROR_MESHING))
    return STATUS_NO_FIT;
  return STATUS_BAD_INPUT;
}

static gboolean
flush_output (GError **error)
{
  if (fflush (stdout) == 0 && !ferror (stdout))
    return TRUE;
  return pf_fail (error, PF_ERROR_INPUT, _ ("The standard output cannot be written."));
}

/* @words begins with the command's name. */
static int
run_command (const Command *command, char **words)
{
  g_autofree char *name = g_strconcat (PF_PROGRAM_NAME, " ", command->name, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (_ (command->synopsis));
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  PfCall call = { .context = context, .arguments = g_strdupv (words), .cancellable = cancellable };

  g_set_prgname (name);
  g_option_context_set_summary (context, _ (command->summary));

  gboolean done = command->run (&call, &error) && flush_output (&error);
  pf_call_end_progress (&call);
  g_strfreev (call.arguments);
  return done ? STATUS_SUCCESS : report_error (command, error);
}

int
main (int argc, char **argv)
{
  const char *const help_words[] = { "--help", "-h", "help", NULL };

  pf_allocator_keep_pages ();
  pf_installation_set_locale ();

  /* Past a limit on file size, a write then fails with a message. */
  signal (SIGXFSZ, SIG_IGN);

  const char *word = argc > 1 ? argv[1] : "";
  gboolean wants_help = g_strv_contains (help_words, word);
  const Command *command = find_command (wants_help && argc > 2 ? argv[2] : word);
  g_autofree char *overview = dup_overview ();

  if (command != NULL && wants_help)
    return run_command (command, (char *[]){ argv[2], (char[]){ "--help" }, NULL });
  if (command != NULL)
    return run_command (command, argv + 1);
  if (wants_help) {
    g_print ("%s", overview);
    return STATUS_SUCCESS;
  }
  if (g_str_equal (word, "--version")) {
    g_print ("%s %s\n", PF_PROGRAM_NAME, PF_VERSION);
    return STATUS_SUCCESS;
  }
  if (argc > 1)
    g_printerr (_ ("%s: There is no command “%s”.\n\n"), PF_PROGRAM_NAME, word);
  g_printerr ("%s", overview);
  return STATUS_BAD_INPUT;
}
