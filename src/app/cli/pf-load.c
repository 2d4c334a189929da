/* Finds organs and scans for the commands, which cannot ask the user as the window does. */
#include "app/cli/pf-load.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "app/cli/pf-call.h"
#include "core/io/pf-file.h"
#include "core/pf-error.h"
#include "core/project/pf-open.h"

static gboolean
has_name (const PfOrgan *organ, const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  g_autofree char *wanted = g_utf8_casefold (valid, -1);
  g_autofree char *own = g_utf8_casefold (organ->name, -1);

  return g_str_equal (own, wanted);
}

const PfOrgan *
pf_load_find_organ (const PfProject *project, const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  const PfOrgan *found = NULL;
  int n_found = 0;

  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);

    if (g_strcmp0 (organ->name, name) == 0)
      return organ;
    g_string_append_printf (names, "\n  %s", organ->name);
    if (name != NULL ? has_name (organ, name) : !organ->fixed) {
      found = organ;
      n_found++;
    }
  }
  if (n_found == 1)
    return found;
  if (project->organs->len == 0)
    pf_fail (error, PF_ERROR_INPUT, _ ("The project has no organ."));
  else if (name == NULL)
    pf_fail (error, PF_ERROR_INPUT, _ ("Say which organ is meant, with --organ:%s"), names->str);
  else
    pf_fail (error, PF_ERROR_INPUT, _ ("The project has no organ “%s”. It has:%s"), name,
             names->str);
  return NULL;
}

gboolean
pf_load_scan (PfProject *project, const char *path, GCancellable *cancellable, GError **error)
{
  const PfProgress progress = { .cancellable = cancellable };
  g_autoptr (PfScan) scan = pf_project_read_scan (project, path, &progress, error);

  if (scan == NULL)
    return FALSE;
  if (!pf_project_matches_scan (project, scan)) {
    if (path == NULL) {
      pf_fail (error, PF_ERROR_INPUT,
               _ ("The scan has changed since the project was saved. To use it all the same, name "
                  "it with --scan."));
      return pf_file_prefix_error (error, scan->path != NULL ? scan->path : project->scan_path);
    }
    pf_warn (_ ("%s is not the scan that the project's points were placed on."), path);
  }
  pf_project_set_scan (project, scan);
  return TRUE;
}

void
pf_load_warn_of_scan (const PfProject *project)
{
  for (char **warning = project->scan->warnings; *warning != NULL; warning++)
    pf_warn ("%s", *warning);
  for (guint i = 0; i < project->organs->len; i++) {
    g_autofree char *warning =
      pf_organ_dup_space_warning (pf_project_get_organ (project, i), project->scan);

    if (warning != NULL)
      pf_warn ("%s", warning);
  }
}

void
pf_load_warn_if_stale (const PfOrgan *organ)
{
  if (pf_organ_is_stale (organ))
    pf_warn (_ ("The points or settings of “%s” have changed since it was fitted."), organ->name);
}

void
pf_load_warn_if_unfitted (const PfOrgan *organ)
{
  if (pf_organ_get_positions (organ) == NULL)
    pf_warn (_ ("“%s” is not fitted, and takes no part."), organ->name);
}
