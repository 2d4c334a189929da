/* The program as the desktop sees it: its command line, windows, preferences and shortcuts. */
#include "app/pf-application.h"

#include "config.h"

#include <epoxy/gl.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#include "app/dialogs/pf-dialogs.h"
#include "app/pf-installation.h"
#include "app/pf-window.h"

struct _PfApplication {
  AdwApplication parent_instance;

  GSettings *settings;
};

G_DEFINE_FINAL_TYPE (PfApplication, pf_application, ADW_TYPE_APPLICATION)

static PfWindow *
open_window (PfApplication *self)
{
  PfWindow *window = pf_window_new (GTK_APPLICATION (self), self->settings);

  gtk_window_present (GTK_WINDOW (window));
  return window;
}

/* A window to open files in: one that shows the start page, or else a new one. */
static PfOpener *
find_opener (PfApplication *self)
{
  gboolean first = gtk_application_get_windows (GTK_APPLICATION (self)) == NULL;
  PfWindow *window;

  for (GList *link = gtk_application_get_windows (GTK_APPLICATION (self)); link;
       link = link->next) {
    PfWorkbench *bench = PF_IS_WINDOW (link->data) ? pf_window_get_workbench (link->data) : NULL;

    if (bench != NULL && !pf_workbench_has_content (bench) && !pf_opener_is_busy (bench->opener)) {
      gtk_window_present (link->data);
      return bench->opener;
    }
  }
  window = open_window (self);
  if (first)
    pf_window_offer_recovery (window);
  return pf_window_get_workbench (window)->opener;
}

static void
open_files (PfOpener *opener, GFile **files, guint n)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) paths = NULL;

  for (guint i = 0; i < n; i++) {
    g_autofree char *uri = g_file_get_uri (files[i]);
    const char *path = g_file_peek_path (files[i]);

    g_strv_builder_add (builder, path != NULL ? path : uri);
  }
  paths = g_strv_builder_end (builder);
  pf_opener_open_any (opener, (const char *const *) paths);
}

static void
pf_application_activate (GApplication *application)
{
  open_window (PF_APPLICATION (application));
}

static void
pf_application_open (GApplication *application, GFile **files, int n,
                     G_GNUC_UNUSED const char *hint)
{
  open_files (find_opener (PF_APPLICATION (application)), files, n);
}

static int
pf_application_command_line (GApplication *application, GApplicationCommandLine *line)
{
  g_auto (GStrv) arguments = g_application_command_line_get_arguments (line, NULL);
  gboolean example =
    g_variant_dict_contains (g_application_command_line_get_options_dict (line), "example");
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);
  PfOpener *opener;

  for (int i = 1; arguments[0] != NULL && arguments[i] != NULL; i++)
    if (!g_str_equal (arguments[i], "--"))
      g_ptr_array_add (files, g_application_command_line_create_file_for_arg (line, arguments[i]));
  if (!example && files->len == 0) {
    g_application_activate (application);
    return 0;
  }
  opener = find_opener (PF_APPLICATION (application));
  if (example)
    pf_opener_open (opener, PF_OPEN_EXAMPLE, NULL);
  open_files (opener, (GFile **) files->pdata, files->len);
  return 0;
}

static int
pf_application_handle_local_options (G_GNUC_UNUSED GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains (options, "version"))
    return -1;
  g_print ("plastifit %s\n", PF_VERSION);
  return 0;
}

/* Actions */

static void
new_window (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, gpointer self)
{
  open_window (self);
}

static void
show_about (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, gpointer self)
{
  pf_show_about (gtk_application_get_active_window (self));
}

static void
show_preferences (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                  gpointer self)
{
  pf_show_preferences (gtk_application_get_active_window (self));
}

/* Each window asks about its own work. */
static void
quit (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, gpointer self)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (self));

  for (GList *link = windows; link != NULL; link = link->next)
    gtk_window_close (link->data);
}

static void
add_actions (PfApplication *self)
{
  static const GActionEntry entries[] = {
    { .name = "new-window", .activate = new_window },
    { .name = "about", .activate = show_about },
    { .name = "preferences", .activate = show_preferences },
    { .name = "quit", .activate = quit },
  };
  static const char *const keys[] = {
    "color-scheme", "live-fit", "snap", "threads", "remember-recent",
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_autoptr (GAction) action = g_settings_create_action (self->settings, keys[i]);

    g_action_map_add_action (G_ACTION_MAP (self), action);
  }
}

/* These win over the widget that has the focus. Keys that a text field needs for itself are in
 * window.ui instead. */
static void
add_accelerators (GtkApplication *application)
{
  static const char *const accelerators[][2] = {
    { "app.new-window", "<Control>n" },
    { "app.preferences", "<Control>comma" },
    { "app.quit", "<Control>q" },
    { "window.close", "<Control>w" },
    { "win.open", "<Control>o" },
    { "win.open-dicom", "<Control><Shift>o" },
    { "win.add-template", "<Control>t" },
    { "win.save", "<Control>s" },
    { "win.save-as", "<Control><Shift>s" },
    { "win.export", "<Control>e" },
    { "win.save-picture", "<Control>p" },
    { "win.stop", "<Control>period" },
    { "win.sidebar", "F9" },
    { "win.panel::steps", "<Alt>1" },
    { "win.panel::organs", "<Alt>2" },
    { "win.panel::points", "<Alt>3" },
    { "win.panel::inspect", "<Alt>4" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (application, accelerators[i][0],
                                           (const char *[]){ accelerators[i][1], NULL });
}

/* Starting */

static void
follow_settings (PfApplication *self)
{
  g_autofree char *scheme = g_settings_get_string (self->settings, "color-scheme");

  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_str_equal (scheme, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                      : g_str_equal (scheme, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                      : ADW_COLOR_SCHEME_DEFAULT);
  if (!g_settings_get_boolean (self->settings, "remember-recent")) {
    g_auto (GStrv) recent = g_settings_get_strv (self->settings, "recent-projects");

    if (recent[0] != NULL)
      g_settings_reset (self->settings, "recent-projects");
  }
}

static gboolean
has_hardware_gl (GdkDisplay *display)
{
  g_autoptr (GdkGLContext) context = gdk_display_create_gl_context (display, NULL);
  const char *name;
  gboolean hardware;

  if (context == NULL || !gdk_gl_context_realize (context, NULL))
    return FALSE;
  gdk_gl_context_make_current (context);
  name = (const char *) glGetString (GL_RENDERER);
  hardware = name != NULL &&
             !g_regex_match_simple ("llvmpipe|softpipe|swrast|software", name, G_REGEX_CASELESS, 0);
  gdk_gl_context_clear_current ();
  return hardware;
}

/* In software, GTK's GL renderer repaints the whole window for any change, and is several times
 * slower than Cairo. The display's own choice does what GSK_RENDERER does, and unlike the
 * environment it can be set once threads are running. */
static void
choose_renderer (GdkDisplay *display)
{
  if (g_getenv ("GSK_RENDERER") == NULL && !has_hardware_gl (display))
    g_object_set_data (G_OBJECT (display), "gsk-renderer", (gpointer) "cairo");
}

static void
pf_application_startup (GApplication *application)
{
  PfApplication *self = PF_APPLICATION (application);

  G_APPLICATION_CLASS (pf_application_parent_class)->startup (application);
  choose_renderer (gdk_display_get_default ());
  gtk_window_set_default_icon_name (PF_APP_ID);
  self->settings = pf_installation_new_settings ();
  g_signal_connect_swapped (self->settings, "changed", G_CALLBACK (follow_settings), self);
  follow_settings (self);
  add_actions (self);
  add_accelerators (GTK_APPLICATION (self));
}

static void
pf_application_finalize (GObject *object)
{
  g_clear_object (&PF_APPLICATION (object)->settings);
  G_OBJECT_CLASS (pf_application_parent_class)->finalize (object);
}

static void
pf_application_class_init (PfApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = pf_application_finalize;
  application_class->startup = pf_application_startup;
  application_class->activate = pf_application_activate;
  application_class->open = pf_application_open;
  application_class->command_line = pf_application_command_line;
  application_class->handle_local_options = pf_application_handle_local_options;
}

static void
pf_application_init (PfApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  g_application_set_option_context_parameter_string (application, _ ("[FILE…]"));
  g_application_set_option_context_summary (
    application, _ ("Fits a template mesh to an organ in a CT or MRI scan.\n"
                    "Each file is a project, a case, a scan, a template or points."));
  g_application_add_main_option (application, "example", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Open the built-in example"), NULL);
  g_application_add_main_option (application, "version", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Print the version and exit"), NULL);
}

PfApplication *
pf_application_new (void)
{
  return g_object_new (PF_TYPE_APPLICATION, "application-id", PF_APP_ID, "flags",
                       G_APPLICATION_HANDLES_OPEN | G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}
