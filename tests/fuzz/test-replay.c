/* Runs every fuzz target on its seeds, and on the same few hundred mutations of them each time. */
#include "pf-fuzz.h"
#include "pf-test-project.h"

#define MUTATIONS 150 /* for each target */

/* Values that parsers trip over, as text and in binary. */
static const char *const hazards[] = {
  "-1", "0",  "2147483647",       "99999999999999999999", "1e999", "nan",
  "\n", "\"", "\xff\xff\xff\x7f", "\xff\xff\xff\xff",     "\xc3",
};

static void
mutate (GString *data, GRand *random)
{
  gssize at = g_rand_int_range (random, 0, (int) data->len + 1);
  gssize span = g_rand_int_range (random, 0, (int) MIN (data->len - at, 16) + 1);
  const char *hazard = hazards[g_rand_int_range (random, 0, G_N_ELEMENTS (hazards))];
  g_autofree char *piece = g_memdup2 (data->str + at, span + 1);

  switch (g_rand_int_range (random, 0, 6)) {
  case 0:
    g_string_truncate (data, at);
    break;
  case 1:
    g_string_erase (data, at, span);
    break;
  case 2:
    g_string_insert_len (data, at, piece, span);
    break;
  case 3:
    g_string_insert (data, at, hazard);
    break;
  case 4:
    g_string_overwrite (data, at, hazard);
    break;
  default:
    *piece ^= (char) (1 << g_rand_int_range (random, 0, 8));
    g_string_overwrite_len (data, at, piece, 1);
  }
}

static void
test_target (gconstpointer data)
{
  const PfFuzzTarget *target = data;
  g_autoptr (PfTestFolder) folder = pf_test_folder_new ();
  g_autofree char *path = g_build_filename (folder, target->file, NULL);
  g_autoptr (GPtrArray) seeds = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  g_autoptr (GRand) random = g_rand_new_with_seed (g_str_hash (target->name));

  target->prepare (target, folder, seeds);
  g_assert_cmpuint (seeds->len, >, 0);
  for (guint i = 0; i < seeds->len; i++)
    g_assert_true (target->run (seeds->pdata[i], path));

  for (guint i = 0; i < MUTATIONS; i++) {
    GBytes *seed = seeds->pdata[i % seeds->len];
    g_autoptr (GString) mutant =
      g_string_new_len (g_bytes_get_data (seed, NULL), (gssize) g_bytes_get_size (seed));

    for (guint k = 0; k <= i % 3; k++)
      mutate (mutant, random);

    /* With no room to spare, so that a sanitizer sees any read past the end. */
    g_autoptr (GBytes) input = g_bytes_new (mutant->str, mutant->len);
    target->run (input, path);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (int i = 0; pf_fuzz_get_target (i) != NULL; i++) {
    g_autofree char *name = g_strconcat ("/replay/", pf_fuzz_get_target (i)->name, NULL);

    g_test_add_data_func (name, pf_fuzz_get_target (i), test_target);
  }
  return g_test_run ();
}
