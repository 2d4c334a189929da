/* Text as people and their programs save it. */
#pragma once

#include <glib.h>

/* UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or
 * from a Western code page. Refuses binary data, and a code page that cannot be told. */
char *pf_text_decode (const void *data, gsize size, GError **error);

/* Reads and decodes a file of up to PF_MAX_TEXT_BYTES. Errors name the file. */
char *pf_text_read (const char *path, GError **error);

/* For formats that are ASCII but for names, or partly binary: undoes a byte-order mark and the
 * encoding that it marks, and leaves any other data as they are. A NUL still follows the data. */
GBytes *pf_text_remove_mark (GBytes *bytes);

/* A name from such a format as UTF-8. */
char *pf_text_decode_name (const char *data, gsize size);

/* A short, printable form of some text from a file, to quote in a message. */
char *pf_text_excerpt (const char *data, gsize size);

/* Any text as UTF-8 on one line: control characters become spaces. */
char *pf_text_flatten (const char *text);
