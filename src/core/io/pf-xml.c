/* Parsing XML with GMarkup. */
#include "config.h"

#include "core/io/pf-xml.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-text.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_MESSAGE_BYTES 200

/* Stands between GMarkup and the caller's parser. */
typedef struct {
  const GMarkupParser *parser;
  gpointer data;
  int depth;
  GError *error;
} Guard;

const char *
pf_xml_get_attribute (const char **names, const char **values, const char *name,
                      const char *fallback)
{
  for (int i = 0; names[i] != NULL; i++)
    if (g_ascii_strcasecmp (names[i], name) == 0)
      return values[i];
  return fallback;
}

static void
start_element (GMarkupParseContext *context, const char *element, const char **names,
               const char **values, gpointer data, GError **error)
{
  Guard *guard = data;

  if (++guard->depth > PF_MAX_NESTING)
    pf_fail (error, PF_ERROR_LIMIT, _ ("The XML is nested deeper than the limit of %d."),
             PF_MAX_NESTING);
  else if (guard->parser->start_element != NULL)
    guard->parser->start_element (context, element, names, values, guard->data, error);
}

static void
end_element (GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
  Guard *guard = data;

  guard->depth--;
  if (guard->parser->end_element != NULL)
    guard->parser->end_element (context, element, guard->data, error);
}

static void
take_text (GMarkupParseContext *context, const char *text, gsize size, gpointer data,
           GError **error)
{
  Guard *guard = data;

  if (guard->parser->text != NULL)
    guard->parser->text (context, text, size, guard->data, error);
}

static void
take_comment (GMarkupParseContext *context, const char *text, gsize size, gpointer data,
              GError **error)
{
  Guard *guard = data;

  if (guard->parser->passthrough != NULL)
    guard->parser->passthrough (context, text, size, guard->data, error);
}

/* After a bad entity in text, GMarkup carries on and would set its error twice. So it is given no
 * place for one, and the first is kept here. */
static void
keep_error (G_GNUC_UNUSED GMarkupParseContext *context, GError *error, gpointer data)
{
  Guard *guard = data;

  if (guard->error == NULL)
    guard->error = g_error_copy (error);
}

gboolean
pf_xml_parse (const GMarkupParser *parser, gpointer data, const char *text, gsize size,
              gboolean whole, GError **error)
{
  static const GMarkupParser guarded = { start_element, end_element, take_text, take_comment,
                                         keep_error };
  Guard guard = { .parser = parser, .data = data };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&guarded, 0, &guard, NULL);

  if (g_markup_parse_context_parse (context, text, (gssize) size, NULL) && whole)
    g_markup_parse_context_end_parse (context, NULL);

  g_autoptr (GError) cause = guard.error;
  if (cause == NULL)
    return TRUE;
  if (cause->domain != G_MARKUP_ERROR) {
    g_propagate_error (error, g_steal_pointer (&cause));
    return FALSE;
  }

  /* The message may quote a whole array. */
  g_autofree char *start = g_strndup (cause->message, MAX_MESSAGE_BYTES);
  g_autofree char *detail = pf_text_flatten (start);
  return pf_fail (error, PF_ERROR_FORMAT, _ ("The XML is damaged or cut short (%s)."), detail);
}
