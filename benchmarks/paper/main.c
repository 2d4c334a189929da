/* Runs one of the paper's experiments, and prints its numbers as JSON for experiments.py. */
#include "pf-experiments.h"

static const struct {
  const char *name;
  void (*run) (JsonObject *out);
} experiments[] = {
  { "recovery", pf_experiment_recovery }, { "beams", pf_experiment_beams },
  { "bar", pf_experiment_bar },           { "spike", pf_experiment_spike },
  { "solvers", pf_experiment_solvers },   { "convergence", pf_experiment_convergence },
};

int
main (int argc, char **argv)
{
  for (gsize i = 0; i < G_N_ELEMENTS (experiments); i++) {
    if (argc != 2 || !g_str_equal (argv[1], experiments[i].name))
      continue;

    g_autoptr (JsonObject) out = json_object_new ();
    experiments[i].run (out);
    g_autofree char *text = pf_json_to_text (out);
    g_print ("%s", text);
    return 0;
  }

  g_printerr ("Give one experiment:");
  for (gsize i = 0; i < G_N_ELEMENTS (experiments); i++)
    g_printerr (" %s", experiments[i].name);
  g_printerr ("\n");
  return 2;
}
