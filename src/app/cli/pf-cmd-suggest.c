/* plastifit-cli suggest: the least certain places of a fit, as a file of markers would have them.
 */
#include "app/cli/pf-commands.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "app/cli/pf-load.h"
#include "core/io/pf-number.h"
#include "core/project/pf-open.h"
#include "core/project/pf-suggest.h"

#define USUAL_COUNT 10
#define MOST_SUGGESTIONS 1000

static void
print_suggestions (const GArray *suggestions)
{
  g_autoptr (GString) out = g_string_new ("name,x,y,z,uncertainty,normal_x,normal_y,normal_z\n");

  for (guint i = 0; i < suggestions->len; i++) {
    const PfSuggestion *suggestion = &g_array_index (suggestions, PfSuggestion, i);

    g_string_append_printf (out, "S%u,", i + 1);
    pf_number_append_all (out, suggestion->position, 3, 8, ",");
    g_string_append_c (out, ',');
    pf_number_append (out, suggestion->uncertainty, 3);
    g_string_append_c (out, ',');
    pf_number_append_all (out, suggestion->normal, 3, 4, ",");
    g_string_append_c (out, '\n');
  }
  g_print ("%s", out->str);
}

gboolean
pf_cmd_suggest (PfCall *call, GError **error)
{
  g_autofree char *name = NULL;
  int count = USUAL_COUNT;
  const GOptionEntry entries[] = {
    { "count", 'n', 0, G_OPTION_ARG_INT, &count, N_ ("How many places (10)"), "N" },
    { "organ", 0, 0, G_OPTION_ARG_FILENAME, &name, N_ ("The organ, where there are several"),
      "NAME" },
    G_OPTION_ENTRY_NULL,
  };

  if (!pf_call_parse (call, entries, 1, 1, error))
    return FALSE;
  if (count < 1 || count > MOST_SUGGESTIONS)
    return pf_fail_usage (error, _ ("--count must be from 1 to %d."), MOST_SUGGESTIONS);

  g_autoptr (PfProject) project = pf_project_open (call->arguments[0], NULL, error);
  const PfOrgan *organ = project != NULL ? pf_load_find_organ (project, name, error) : NULL;
  if (organ == NULL)
    return FALSE;

  /* The scan only rules out places that lie beyond it. */
  g_autoptr (GError) scan_error = NULL;
  if (project->scan_path != NULL && !pf_load_scan (project, NULL, NULL, &scan_error))
    pf_warn ("%s", scan_error->message);

  g_autoptr (GArray) suggestions = pf_organ_suggest (organ, project->scan, count, error);
  if (suggestions == NULL)
    return FALSE;
  pf_load_warn_if_stale (organ);
  print_suggestions (suggestions);
  return TRUE;
}
