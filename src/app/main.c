/* Starts the desktop program. */
#include <signal.h>

#include "app/pf-application.h"
#include "app/pf-installation.h"
#include "core/pf-allocator.h"

int
main (int argc, char **argv)
{
  g_autoptr (PfApplication) application = NULL;

  pf_allocator_keep_pages ();
  signal (SIGXFSZ,
          SIG_IGN); /* a limit on a file's size then fails the write, as a full disk does */

  gtk_disable_setlocale ();
  pf_installation_set_locale ();

  g_set_application_name ("Plastifit");
  application = pf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
