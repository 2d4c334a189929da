/* The entry points of libFuzzer. PF_FUZZ_TARGET picks the target, and PF_FUZZ_FOLDER is where it
 * works; its seeds go into corpus/ there. Without them, the program lists the targets. */
#include <stdint.h>

#include "core/io/pf-file.h"
#include "pf-fuzz.h"

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

/* libFuzzer passes no context. */
static const PfFuzzTarget *target;
static char *input_path;

/* GLib's own fatal warnings raise a trap, for which libFuzzer does not save the input. */
static void
abort_on_warning (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
  g_log_default_handler (domain, level, message, data);
  if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
    abort ();
}

static void
write_seeds (const char *folder)
{
  g_autoptr (GPtrArray) seeds = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autofree char *corpus = g_build_filename (folder, "corpus", NULL);

  g_assert_true (pf_file_make_folder (corpus, NULL));
  target->prepare (target, folder, seeds);
  for (guint i = 0; i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf ("%s/seed-%u", corpus, i);

    pf_fuzz_store (seeds->pdata[i], path);
  }
}

int
LLVMFuzzerInitialize (G_GNUC_UNUSED int *argc, G_GNUC_UNUSED char ***argv)
{
  const char *folder = g_getenv ("PF_FUZZ_FOLDER");

  for (int i = 0; pf_fuzz_get_target (i) != NULL; i++)
    if (g_strcmp0 (pf_fuzz_get_target (i)->name, g_getenv ("PF_FUZZ_TARGET")) == 0)
      target = pf_fuzz_get_target (i);
  if (target == NULL || folder == NULL) {
    for (int i = 0; pf_fuzz_get_target (i) != NULL; i++)
      g_print ("%s\n", pf_fuzz_get_target (i)->name);
    exit (folder != NULL);
  }

  g_log_set_default_handler (abort_on_warning, NULL);
  input_path = g_build_filename (folder, target->file, NULL);
  write_seeds (folder);
  return 0;
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new_static (data, size);

  target->run (input, input_path);
  return 0;
}
