/* Lists of sentences, such as warnings. */
#pragma once

#include <glib.h>

/* Adds one to the end of a list that is not NULL. */
static inline G_GNUC_PRINTF (2, 0) void pf_strv_append_vprintf (GStrv *list, const char *format,
                                                                va_list args)
{
  guint n = g_strv_length (*list);

  *list = g_renew (char *, *list, n + 2);
  (*list)[n] = g_strdup_vprintf (format, args);
  (*list)[n + 1] = NULL;
}
