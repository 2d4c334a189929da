/* A file that holds one record behind a header with the format's version and a checksum. */
#pragma once

#include <glib.h>

/* @revision may be NULL in all of these. pf-project-file.h says what it is. */
GVariant *pf_container_parse (GBytes *bytes, char **revision, GError **error);
GVariant *pf_container_read (const char *path, char **revision, GError **error);

/* Consumes a floating @record. Never replaces the file of a newer release. */
gboolean pf_container_write (const char *path, GVariant *record, char **revision, GError **error);
