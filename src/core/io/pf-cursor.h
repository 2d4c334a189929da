/* Reads words and numbers from a range of bytes, as text or in binary. The first failure sticks:
 * after it every read gives 0, so a parser checks once after many reads. */
#pragma once

#include <glib.h>

typedef enum {
  PF_ENCODING_TEXT,
  PF_ENCODING_LITTLE_ENDIAN,
  PF_ENCODING_BIG_ENDIAN,
} PfEncoding;

typedef enum {
  PF_SCALAR_UNKNOWN,
  PF_SCALAR_INT8,
  PF_SCALAR_UINT8,
  PF_SCALAR_INT16,
  PF_SCALAR_UINT16,
  PF_SCALAR_INT32,
  PF_SCALAR_UINT32,
  PF_SCALAR_INT64,
  PF_SCALAR_UINT64,
  PF_SCALAR_FLOAT32,
  PF_SCALAR_FLOAT64,
} PfScalar;

typedef struct {
  const char *start; /* of the whole text, for line numbers */
  int lines_above;   /* in the file, where that text was copied out of one */
  const char *at, *end;
  PfEncoding encoding; /* of numbers; words are always text */
  gboolean failed;     /* then @at is where */
} PfCursor;

PfCursor pf_cursor_make (const void *data, gsize size);
PfCursor pf_cursor_make_for_bytes (GBytes *bytes); /* which must outlive it */
gsize pf_cursor_get_size (const PfCursor *self);   /* of what is left */

/* Skips white space, and tells whether anything follows. FALSE after a failure. */
gboolean pf_cursor_has_word (PfCursor *self);

/* These return a text cursor on what they passed. A line comes without its end. */
PfCursor pf_cursor_read_word (PfCursor *self);
PfCursor pf_cursor_read_line (PfCursor *self);
PfCursor pf_cursor_read_bytes (PfCursor *self, gint64 size);

/* Reads the next line that holds more than a comment, up to any "#". FALSE where there is none. */
gboolean pf_cursor_read_data_line (PfCursor *self, PfCursor *line);

/* Whether all that is left is this word, in any letter case. */
gboolean pf_cursor_is (const PfCursor *self, const char *word);

/* Passes the next word if it is this one, in any letter case. */
gboolean pf_cursor_take (PfCursor *self, const char *word);

/* Moves to the next place where @text stands, if there is one. */
gboolean pf_cursor_find (PfCursor *self, const char *text);

/* What is left as UTF-8, with no white space around it. */
char *pf_cursor_dup_text (const PfCursor *self);

/* The next number. @type matters only in binary. Text may have a decimal comma. */
double pf_cursor_read (PfCursor *self, PfScalar type);
void pf_cursor_read_all (PfCursor *self, PfScalar type, double *values, int n);
void pf_cursor_skip (PfCursor *self, PfScalar type, gint64 n);

/* These fail unless the number is whole. An index that fits no int becomes G_MININT. */
gint64 pf_cursor_read_integer (PfCursor *self, PfScalar type);
int pf_cursor_read_index (PfCursor *self, PfScalar type);

/* Replaces the ints in @indices by the next n. */
void pf_cursor_read_indices (PfCursor *self, PfScalar type, int n, GArray *indices);

/* Fails unless what is left could hold @n numbers, so that memory may be taken for them. */
gboolean pf_cursor_expect (PfCursor *self, PfScalar type, gint64 n);

/* After a failure, sets @error to say where it was and why, and returns FALSE. */
gboolean pf_cursor_check (const PfCursor *self, GError **error);
int pf_cursor_get_line (const PfCursor *self);

/* A type by its name in PLY or VTK. */
PfScalar pf_scalar_parse (const PfCursor *word);
int pf_scalar_get_size (PfScalar type);
