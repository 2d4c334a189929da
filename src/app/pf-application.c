/* The program as the desktop sees it: its command line, windows, preferences and shortcuts. */
#include "app/pf-application.h"

#include "config.h"

#include "app/pf-window.h"

struct _PfApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE (PfApplication, pf_application, ADW_TYPE_APPLICATION)

static void
pf_application_activate (GApplication *application)
{
  gtk_window_present (g_object_new (PF_TYPE_WINDOW, "application", application, NULL));
}

static void
pf_application_class_init (PfApplicationClass *klass)
{
  G_APPLICATION_CLASS (klass)->activate = pf_application_activate;
}

static void
pf_application_init (G_GNUC_UNUSED PfApplication *self)
{
}

PfApplication *
pf_application_new (void)
{
  return g_object_new (PF_TYPE_APPLICATION, "application-id", PF_APP_ID, NULL);
}
