/* Parsing XML with GMarkup. */
#include "config.h"

#include "core/io/pf-xml.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-text.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

#define MAX_MESSAGE_BYTES 200

const char *
pf_xml_get_attribute (const char **names, const char **values, const char *name,
                      const char *fallback)
{
  for (int i = 0; names[i] != NULL; i++)
    if (g_ascii_strcasecmp (names[i], name) == 0)
      return values[i];
  return fallback;
}

gboolean
pf_xml_check_depth (GMarkupParseContext *context, GError **error)
{
  if (g_slist_length ((GSList *) g_markup_parse_context_get_element_stack (context)) >
      PF_MAX_NESTING)
    return pf_fail (error, PF_ERROR_LIMIT,
                    _("The XML is nested deeper than the limit of %d."), PF_MAX_NESTING);
  return TRUE;
}

gboolean
pf_xml_parse (const GMarkupParser *parser, gpointer data, const char *text, gsize size,
              gboolean whole, GError **error)
{
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (parser, 0, data, NULL);
  g_autoptr (GError) cause = NULL;

  if (g_markup_parse_context_parse (context, text, (gssize) size, &cause) &&
      (!whole || g_markup_parse_context_end_parse (context, &cause)))
    return TRUE;
  if (cause->domain != G_MARKUP_ERROR) {
    g_propagate_error (error, g_steal_pointer (&cause));
    return FALSE;
  }

  /* The message may quote a whole array. */
  g_autofree char *start = g_strndup (cause->message, MAX_MESSAGE_BYTES);
  g_autofree char *detail = pf_text_flatten (start);
  return pf_fail (error, PF_ERROR_FORMAT, _("The XML is damaged or cut short (%s)."), detail);
}
