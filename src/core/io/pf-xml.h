/* Guards and conveniences around GMarkup, which expands no entity of a file's own. */
#pragma once

#include <glib.h>

/* The value of an attribute in the lists that GMarkupParser gives, or @fallback. */
const char *pf_xml_get_attribute (const char **names, const char **values, const char *name,
                                  const char *fallback);

/* Parses a text, which need not end unless it is @whole. Faults of syntax, and nesting past
 * PF_MAX_NESTING, become PF_ERROR. */
gboolean pf_xml_parse (const GMarkupParser *parser, gpointer data, const char *text, gsize size,
                       gboolean whole, GError **error);
