/* Starts the desktop program. */
#include "config.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#include "app/pf-application.h"
#include "app/pf-installation.h"
#include "core/pf-allocator.h"

int
main (int argc, char **argv)
{
  g_autofree char *locale_folder = pf_installation_dup_locale_folder ();
  g_autoptr (PfApplication) application = NULL;

  pf_allocator_keep_pages ();

  /* Some libraries read and write numbers by the locale, and files must not depend on it. */
  gtk_disable_setlocale ();
  setlocale (LC_ALL, "");
  setlocale (LC_NUMERIC, "C");
  bindtextdomain (GETTEXT_PACKAGE, locale_folder);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  g_set_application_name ("Plastifit");
  application = pf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
