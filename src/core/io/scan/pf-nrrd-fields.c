/* The syntax of an NRRD header: lines of "field: value", whose values are lists of words. */
#include "config.h"

#include "core/io/scan/pf-nrrd-fields.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/io/pf-text.h"
#include "core/pf-error.h"

static const char *const keys[] = {
  "axis maxs",   "axis mins",    "block size",   "byte skip",       "centerings",
  "centers",     "content",      "data file",    "dimension",       "encoding",
  "endian",      "kinds",        "labels",       "line skip",       "max",
  "min",         "number",       "old max",      "old min",         "measurement frame",
  "sizes",       "sample units", "space",        "space dimension", "space directions",
  "space units", "spacings",     "space origin", "thicknesses",     "type",
  "units",
};

/* The usual name of the field written from @start to @end, in any case and with any spaces. */
static const char *
find_key (const char *start, const char *end)
{
  for (gsize k = 0; k < G_N_ELEMENTS (keys); k++) {
    const char *known = keys[k], *at = start + strspn (start, " \t");

    while (at < end && *known != '\0' && g_ascii_tolower (*at) == *known) {
      at += 1 + strspn (at + 1, " \t");
      known += 1 + (known[1] == ' ');
    }
    if (at == end && *known == '\0')
      return keys[k];
  }
  return NULL;
}

static gboolean
add_line (PfTextHeader *self, char *line, GError **error)
{
  char *colon = strchr (line, ':');
  const char *key = colon != NULL && colon[1] != '=' ? find_key (line, colon) : NULL;

  if (key != NULL)
    return g_hash_table_insert (self->fields, (gpointer) key, g_strstrip (colon + 1)) ||
           pf_fail (error, PF_ERROR_FORMAT, _ ("The NRRD header gives “%s” twice."), key);
  /* The writer's own pairs of "key:=value" say nothing of the voxels. */
  if (*g_strstrip (line) == '\0' || *line == '#' || strstr (line, ":=") != NULL)
    return TRUE;

  /* What follows the name may be about the patient. */
  g_autofree char *shown = pf_text_excerpt (line, strcspn (line, ":"));
  return pf_fail (error, PF_ERROR_FORMAT, _ ("“%s” is not a field of an NRRD header."), shown);
}

gboolean
pf_nrrd_fields_read (PfTextHeader *self, GError **error)
{
  for (char *line; (line = pf_text_header_take_line (self)) != NULL && *line != '\0';) {
    if (!add_line (self, line, error))
      return FALSE;

    const char *files = pf_text_header_get (self, "data file");
    if (g_str_equal (files, "LIST") || strncmp (files, "LIST ", strlen ("LIST ")) == 0)
      break;
  }
  return TRUE;
}

gboolean
pf_nrrd_fields_refuse (const PfTextHeader *self, const char *key, GError **error)
{
  const char *value = pf_text_header_get (self, key);
  g_autofree char *shown = pf_text_excerpt (value, strlen (value));

  if (*shown == '\0')
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The NRRD header has no “%s”."), key);
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The NRRD header’s “%s” cannot be “%s”."), key, shown);
}

static gboolean
refuse_commas (GError **error)
{
  return pf_fail (error, PF_ERROR_FORMAT,
                  _ ("The header’s spacing or origin has too many commas, so the geometry is "
                     "ambiguous. It was probably written with decimal commas."));
}

/* Moves @at past a word and the white space after it. */
static char *
take_word (const char **at)
{
  const char *start = *at + (**at == '"');
  gsize length = strcspn (start, **at == '"' ? "\"" : (**at == '(' ? ")" : " \t"));
  gboolean is_closed = start[length] == '"' || start[length] == ')';

  *at = start + length + is_closed;
  *at += strspn (*at, " \t");
  return g_strndup (start, length + (start[length] == ')'));
}

gboolean
pf_nrrd_fields_get_words (const PfTextHeader *self, const char *key, int n, GStrv *out,
                          GError **error)
{
  const char *at = pf_text_header_get (self, key);
  int n_found = 0;

  if (*at == '\0')
    return TRUE;
  *out = g_new0 (char *, n + 1);
  while (n_found < n && *at != '\0')
    (*out)[n_found++] = take_word (&at);
  return (n_found == n && *at == '\0') || pf_nrrd_fields_refuse (self, key, error);
}

static gboolean
parse_number (char *word, double *out)
{
  char *end;

  *out = g_ascii_strtod (g_strstrip (word), &end);
  return end != word && *end == '\0';
}

gboolean
pf_nrrd_fields_get_numbers (const PfTextHeader *self, const char *key, int n, double *out,
                            GError **error)
{
  g_auto (GStrv) words = NULL;

  if (!pf_nrrd_fields_get_words (self, key, n, &words, error))
    return FALSE;
  /* Spaces separate the numbers, so a comma can only be a decimal one. */
  for (int i = 0; words != NULL && i < n; i++)
    if (!parse_number (g_strdelimit (words[i], ",", '.'), &out[i]))
      return pf_nrrd_fields_refuse (self, key, error);
  return TRUE;
}

gboolean
pf_nrrd_fields_get_counts (const PfTextHeader *self, const char *key, int n, int least, gint64 *out,
                           GError **error)
{
  double numbers[PF_NRRD_MAX_AXES] = { 0 };

  g_return_val_if_fail (n <= PF_NRRD_MAX_AXES, FALSE);

  if (*pf_text_header_get (self, key) == '\0')
    return TRUE;
  if (!pf_nrrd_fields_get_numbers (self, key, n, numbers, error))
    return FALSE;
  for (int i = 0; i < n; i++) {
    if (!(numbers[i] >= least) || numbers[i] != floor (numbers[i]))
      return pf_nrrd_fields_refuse (self, key, error);
    out[i] = pf_text_header_to_count (numbers[i]);
  }
  return TRUE;
}

/* Returns how many numbers @word has, or 0 where it is no vector. */
static int
parse_vector (char *word, double out[3])
{
  char *rest = word + 1;
  int length = 0;

  if (*word != '(' || !g_str_has_suffix (word, ")"))
    return 0;
  word[strlen (word) - 1] = '\0';
  for (double number; rest != NULL; length++) {
    if (!parse_number (strsep (&rest, ","), &number))
      return 0;
    if (length < 3)
      out[length] = number;
  }
  return length;
}

gboolean
pf_nrrd_fields_get_vectors (const PfTextHeader *self, const char *key, int n, int length,
                            double (*out)[3], GError **error)
{
  g_auto (GStrv) words = NULL;

  if (!pf_nrrd_fields_get_words (self, key, n, &words, error))
    return FALSE;
  for (int i = 0; words != NULL && i < n; i++) {
    out[i][0] = out[i][1] = out[i][2] = NAN;
    if (pf_nrrd_word_is (words[i], "none"))
      continue;

    int n_found = parse_vector (words[i], out[i]);
    if (n_found != length)
      return n_found > length ? refuse_commas (error) : pf_nrrd_fields_refuse (self, key, error);
  }
  return TRUE;
}

gboolean
pf_nrrd_word_is (const char *word, const char *choices)
{
  for (gsize length; *choices != '\0'; choices += length + (choices[length] == '|')) {
    length = strcspn (choices, "|");
    if (g_ascii_strncasecmp (word, choices, length) == 0 && word[length] == '\0')
      return TRUE;
  }
  return FALSE;
}
