/* One table of the options of a fit, from which they are parsed, applied and passed on. */
#include "app/cli/pf-fit-flags.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/mesh/pf-surface-ops.h"

#define MOST_SUBDIVISIONS 4

typedef struct {
  PfFitOptions options;
  gboolean refine;
  gboolean mirror;
  int subdivisions;
} Settings;

typedef enum {
  FLAG_SWITCH,
  FLAG_NUMBER,
  FLAG_COUNT,
  FLAG_CHOICE, /* among the words of its value, in the order of an enumeration */
} FlagType;

typedef struct {
  const char *name;
  FlagType type;
  gsize offset; /* in Settings */
  const char *value;
  const char *help;
} Flag;

#define OPTION(member) offsetof (Settings, options.member)

static const Flag flags[] = {
  { "precision", FLAG_NUMBER, OPTION (precision), "MM",
    N_ ("How far markers are from the true boundary") },
  { "robust", FLAG_SWITCH, OPTION (robust), NULL,
    N_ ("Lower the weight of points that disagree with the others") },
  { "refine-from-scan", FLAG_SWITCH, offsetof (Settings, refine), NULL,
    N_ ("Add weak markers where the scan shows the boundary") },
  { "mirror", FLAG_SWITCH, offsetof (Settings, mirror), NULL,
    N_ ("Mirror the template, for the other side of the body") },
  { "subdivide", FLAG_COUNT, offsetof (Settings, subdivisions), "N",
    N_ ("Subdivide a coarse template N times") },
  { "method", FLAG_CHOICE, OPTION (method), "fast|published", N_ ("The optimiser") },
  { "material", FLAG_CHOICE, OPTION (material), "neo-hookean|stvk", N_ ("The elastic material") },
  { "poisson-ratio", FLAG_NUMBER, OPTION (poisson_ratio), "NU", N_ ("Of that material") },
  { "landmark-precision", FLAG_NUMBER, OPTION (landmark_precision), "MM",
    N_ ("How far landmarks are from their true places") },
  { "smoothness", FLAG_NUMBER, OPTION (smoothness), "X",
    N_ ("Scales the penalty on uneven plastic strain") },
  { "attachment-stiffness", FLAG_NUMBER, OPTION (attachment_stiffness), "X",
    N_ ("Scales the springs of attachments") },
  { "stages", FLAG_COUNT, OPTION (stages), "N",
    N_ ("The stages in which the fast method tightens") },
  { "max-iterations", FLAG_COUNT, OPTION (max_iterations), "N",
    N_ ("The most iterations of a stage") },
  { "alpha", FLAG_NUMBER, OPTION (alpha), "X", N_ ("The published method's weight on markers") },
  { "beta", FLAG_NUMBER, OPTION (beta), "X", N_ ("The published method's weight on attachments") },
};

#define N_FLAGS G_N_ELEMENTS (flags)

struct PfFitFlags {
  gboolean switches[N_FLAGS];
  char *values[N_FLAGS]; /* as they were typed, or NULL */
};

PfFitFlags *
pf_fit_flags_new (PfCall *call)
{
  PfFitFlags *self = g_new0 (PfFitFlags, 1);
  GOptionEntry entries[N_FLAGS + 1] = { G_OPTION_ENTRY_NULL };

  for (gsize i = 0; i < N_FLAGS; i++) {
    gboolean is_switch = flags[i].type == FLAG_SWITCH;

    entries[i] = (GOptionEntry){
      .long_name = flags[i].name,
      .arg = is_switch ? G_OPTION_ARG_NONE : G_OPTION_ARG_FILENAME,
      .arg_data = is_switch ? (gpointer) &self->switches[i] : (gpointer) &self->values[i],
      .description = flags[i].help,
      .arg_description = flags[i].value,
    };
  }
  g_option_context_add_main_entries (call->context, entries, GETTEXT_PACKAGE);
  return self;
}

void
pf_fit_flags_free (PfFitFlags *self)
{
  for (gsize i = 0; self != NULL && i < N_FLAGS; i++)
    g_free (self->values[i]);
  g_free (self);
}

static gboolean
parse_choice (const Flag *flag, const char *text, int *choice, GError **error)
{
  g_auto (GStrv) words = g_strsplit (flag->value, "|", -1);

  for (*choice = 0; words[*choice] != NULL; (*choice)++)
    if (g_ascii_strcasecmp (words[*choice], text) == 0)
      return TRUE;
  return pf_fail_usage (error, _ ("--%s is “%s”, but must be one of %s."), flag->name, text,
                        flag->value);
}

static gboolean
parse_value (const Flag *flag, const char *text, gpointer setting, GError **error)
{
  if (flag->type == FLAG_CHOICE)
    return parse_choice (flag, text, setting, error);

  char *end;
  double number = g_ascii_strtod (text, &end);
  if (end == text || *end != '\0' || !isfinite (number))
    return pf_fail_usage (error, _ ("--%s is “%s”, but must be a number."), flag->name, text);
  if (flag->type == FLAG_NUMBER)
    *(double *) setting = number;
  else if (number == floor (number) && number >= 0 && number <= G_MAXINT)
    *(int *) setting = (int) number;
  else
    return pf_fail_usage (error, _ ("--%s is “%s”, but must be a whole number."), flag->name, text);
  return TRUE;
}

static gboolean
override (const PfFitFlags *self, Settings *settings, GError **error)
{
  for (gsize i = 0; i < N_FLAGS; i++) {
    gpointer setting = G_STRUCT_MEMBER_P (settings, flags[i].offset);

    if (self->switches[i])
      *(gboolean *) setting = TRUE;
    if (self->values[i] != NULL && !parse_value (&flags[i], self->values[i], setting, error))
      return FALSE;
  }
  if (settings->subdivisions > MOST_SUBDIVISIONS)
    return pf_fail_usage (error, _ ("--subdivide must be at most %d."), MOST_SUBDIVISIONS);
  return pf_fit_options_check (&settings->options, error);
}

gboolean
pf_fit_flags_check (const PfFitFlags *self, GError **error)
{
  return override (self, &(Settings){ .options = pf_fit_options_default () }, error);
}

gboolean
pf_fit_flags_get_refine (const PfFitFlags *self)
{
  Settings settings = { .options = pf_fit_options_default () };

  return override (self, &settings, NULL) && settings.refine;
}

gboolean
pf_fit_flags_apply (const PfFitFlags *self, PfProject *project, guint organ, GError **error)
{
  PfOrgan *edited = pf_project_edit_organ (project, organ);
  Settings settings = { .options = edited->options };

  if (!override (self, &settings, error))
    return FALSE;
  edited->options = settings.options;
  if (settings.mirror)
    pf_project_mirror_organ (project, organ);
  for (int level = 0; level < settings.subdivisions; level++) {
    g_autoptr (PfSurface) finer = pf_surface_subdivide (edited->surface, error);

    if (finer == NULL)
      return FALSE;
    pf_project_set_template (project, organ, finer);
  }
  return TRUE;
}

void
pf_fit_flags_append (const PfFitFlags *self, GStrvBuilder *words)
{
  for (gsize i = 0; i < N_FLAGS; i++) {
    g_autofree char *word =
      g_strconcat ("--", flags[i].name, self->switches[i] ? NULL : "=", self->values[i], NULL);

    if (self->switches[i] || self->values[i] != NULL)
      g_strv_builder_add (words, word);
  }
}
