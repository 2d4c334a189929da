/* Words and numbers from a range of bytes. Nothing here reads past the range. */
#include "config.h"

#include "core/io/pf-cursor.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/io/pf-text.h"
#include "core/pf-error.h"

#define MAX_NUMBER_LENGTH 127
#define MAX_EXACT 9007199254740992.0 /* 2^53: whole numbers up to here are exact as doubles */

PfCursor
pf_cursor_make (const void *data, gsize size)
{
  const char *start = size > 0 ? data : "";

  return (PfCursor){ .start = start, .at = start, .end = start + size };
}

PfCursor
pf_cursor_make_for_bytes (GBytes *bytes)
{
  return pf_cursor_make (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

gsize
pf_cursor_get_size (const PfCursor *self)
{
  return self->end - self->at;
}

static void
fail_at_end (PfCursor *self)
{
  if (!self->failed)
    self->at = self->end;
  self->failed = TRUE;
}

/* Passes @size bytes, which must be there, and returns them. */
static PfCursor
split_off (PfCursor *self, gsize size)
{
  PfCursor part = {
    .start = self->start, .lines_above = self->lines_above, .at = self->at, .end = self->at + size
  };

  self->at += size;
  return part;
}

static gboolean
is_space (char c)
{
  return (guchar) c <= ' ';
}

gboolean
pf_cursor_has_word (PfCursor *self)
{
  if (self->failed)
    return FALSE;
  while (self->at < self->end && is_space (*self->at))
    self->at++;
  return self->at < self->end;
}

PfCursor
pf_cursor_read_word (PfCursor *self)
{
  gsize size = 0;

  if (pf_cursor_has_word (self))
    while (size < pf_cursor_get_size (self) && !is_space (self->at[size]))
      size++;
  return split_off (self, size);
}

PfCursor
pf_cursor_read_line (PfCursor *self)
{
  const char *end = self->at;

  if (self->failed)
    return split_off (self, 0);
  while (end < self->end && *end != '\n' && *end != '\r')
    end++;

  PfCursor line = split_off (self, end - self->at);
  self->at += self->at < self->end && *self->at == '\r';
  self->at += self->at < self->end && *self->at == '\n';
  return line;
}

PfCursor
pf_cursor_read_bytes (PfCursor *self, gint64 size)
{
  if (size < 0 || (guint64) size > pf_cursor_get_size (self))
    fail_at_end (self);
  return split_off (self, self->failed ? 0 : size);
}

gboolean
pf_cursor_read_data_line (PfCursor *self, PfCursor *line)
{
  while (pf_cursor_has_word (self)) {
    *line = pf_cursor_read_line (self);

    const char *comment = memchr (line->at, '#', pf_cursor_get_size (line));
    if (comment != NULL)
      line->end = comment;
    if (line->at < line->end)
      return TRUE;
  }
  *line = split_off (self, 0);
  return FALSE;
}

gboolean
pf_cursor_is (const PfCursor *self, const char *word)
{
  gsize size = pf_cursor_get_size (self);

  return size == strlen (word) && g_ascii_strncasecmp (self->at, word, size) == 0;
}

gboolean
pf_cursor_take (PfCursor *self, const char *word)
{
  PfCursor ahead = *self;
  PfCursor next = pf_cursor_read_word (&ahead);

  if (!pf_cursor_is (&next, word))
    return FALSE;
  *self = ahead;
  return TRUE;
}

gboolean
pf_cursor_find (PfCursor *self, const char *text)
{
  const char *found =
    self->failed ? NULL : memmem (self->at, pf_cursor_get_size (self), text, strlen (text));

  if (found != NULL)
    self->at = found;
  return found != NULL;
}

char *
pf_cursor_dup_text (const PfCursor *self)
{
  PfCursor text = *self;

  pf_cursor_has_word (&text);
  while (text.end > text.at && is_space (text.end[-1]))
    text.end--;
  return pf_text_decode_name (text.at, pf_cursor_get_size (&text));
}

/* Numbers with few digits and no exponent are nearly all there are. Both the digits and the power
 * of ten are then exact as doubles, so that their quotient is rounded correctly. */
static gboolean
parse_plain (const PfCursor *word, double *value)
{
  const char *at = word->at + (*word->at == '-');
  double digits = 0, divisor = 1;
  gboolean has_mark = FALSE;
  int n_digits = 0;

  for (; at < word->end && n_digits < 15; at++) {
    if (*at >= '0' && *at <= '9') {
      digits = 10 * digits + (*at - '0');
      divisor *= has_mark ? 10 : 1;
      n_digits++;
    } else if (*at == '.' && !has_mark) {
      has_mark = TRUE;
    } else {
      return FALSE;
    }
  }
  *value = (*word->at == '-' ? -digits : digits) / divisor;
  return at == word->end && n_digits > 0;
}

static gboolean
parse_general (const PfCursor *word, double *value)
{
  gsize size = pf_cursor_get_size (word);
  char text[MAX_NUMBER_LENGTH + 1];
  char *end;

  if (size > MAX_NUMBER_LENGTH)
    return FALSE;
  for (gsize i = 0; i < size; i++)
    text[i] = word->at[i] == ',' ? '.' : word->at[i];
  text[size] = '\0';
  *value = g_ascii_strtod (text, &end);
  return end == text + size;
}

static double
read_text (PfCursor *self)
{
  PfCursor word = pf_cursor_read_word (self);
  double value;

  if (word.at < word.end && (parse_plain (&word, &value) || parse_general (&word, &value)))
    return value;
  self->at = word.at;
  self->failed = TRUE;
  return 0;
}

static double
read_binary (PfCursor *self, PfScalar type)
{
  int size = pf_scalar_get_size (type);
  PfCursor bytes = pf_cursor_read_bytes (self, size);
  union {
    guint64 bits;
    double real;
  } wide = { 0 };
  union {
    guint32 bits;
    float real;
  } narrow;

  for (int i = 0; i < size && !self->failed; i++) {
    int from = self->encoding == PF_ENCODING_BIG_ENDIAN ? i : size - 1 - i;

    wide.bits = wide.bits << 8 | (guchar) bytes.at[from];
  }
  narrow.bits = (guint32) wide.bits;

  switch (type) {
  case PF_SCALAR_INT8:
    return (gint8) wide.bits;
  case PF_SCALAR_INT16:
    return (gint16) wide.bits;
  case PF_SCALAR_INT32:
    return (gint32) wide.bits;
  case PF_SCALAR_INT64:
    return (double) (gint64) wide.bits;
  case PF_SCALAR_FLOAT32:
    return narrow.real;
  case PF_SCALAR_FLOAT64:
    return wide.real;
  default:
    return (double) wide.bits;
  }
}

double
pf_cursor_read (PfCursor *self, PfScalar type)
{
  return self->encoding == PF_ENCODING_TEXT ? read_text (self) : read_binary (self, type);
}

void
pf_cursor_read_all (PfCursor *self, PfScalar type, double *values, int n)
{
  for (int i = 0; i < n; i++)
    values[i] = pf_cursor_read (self, type);
}

void
pf_cursor_skip (PfCursor *self, PfScalar type, gint64 n)
{
  if (!pf_cursor_expect (self, type, n))
    return;
  if (self->encoding != PF_ENCODING_TEXT) {
    pf_cursor_read_bytes (self, n * pf_scalar_get_size (type));
    return;
  }
  for (gint64 i = 0; i < n && !self->failed; i++) {
    self->failed = !pf_cursor_has_word (self);
    pf_cursor_read_word (self);
  }
}

gint64
pf_cursor_read_integer (PfCursor *self, PfScalar type)
{
  const char *before = self->at;
  double value = pf_cursor_read (self, type);

  if (fabs (value) <= MAX_EXACT && value == (double) (gint64) value)
    return (gint64) value;
  self->at = before;
  self->failed = TRUE;
  return 0;
}

int
pf_cursor_read_index (PfCursor *self, PfScalar type)
{
  gint64 value = pf_cursor_read_integer (self, type);

  return ABS (value) <= G_MAXINT ? (int) value : G_MININT;
}

void
pf_cursor_read_indices (PfCursor *self, PfScalar type, int n, GArray *indices)
{
  g_array_set_size (indices, pf_cursor_expect (self, type, n) ? n : 0);
  for (guint i = 0; i < indices->len; i++)
    g_array_index (indices, int, i) = pf_cursor_read_index (self, type);
}

gboolean
pf_cursor_expect (PfCursor *self, PfScalar type, gint64 n)
{
  gsize size = pf_cursor_get_size (self);
  gsize room =
    self->encoding == PF_ENCODING_TEXT ? (size + 1) / 2 : size / pf_scalar_get_size (type);

  if (n < 0 || (guint64) n > room)
    fail_at_end (self);
  return !self->failed;
}

int
pf_cursor_get_line (const PfCursor *self)
{
  int line = 1 + self->lines_above;

  for (const char *at = self->start; at < self->at; at++)
    line += *at == '\n' || (*at == '\r' && at + 1 < self->end && at[1] != '\n');
  return line;
}

gboolean
pf_cursor_check (const PfCursor *self, GError **error)
{
  PfCursor rest = *self;

  if (!self->failed)
    return TRUE;

  rest.failed = FALSE;
  if (self->encoding == PF_ENCODING_TEXT && pf_cursor_has_word (&rest)) {
    PfCursor word = pf_cursor_read_word (&rest);
    g_autofree char *excerpt = pf_text_excerpt (word.at, pf_cursor_get_size (&word));

    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("On line %d, “%s” is not the number that belongs there."),
                    pf_cursor_get_line (&word), excerpt);
  }
  if (self->encoding == PF_ENCODING_TEXT)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("Numbers are missing at line %d: the file is cut short or damaged."),
                    pf_cursor_get_line (&rest));
  return pf_fail (error, PF_ERROR_FORMAT,
                  _ ("The file holds less data than it declares: it is cut short or damaged."));
}

PfScalar
pf_scalar_parse (const PfCursor *word)
{
  static const char *const names[][5] = {
    [PF_SCALAR_INT8] = { "int8", "char", "signed_char", "vtktypeint8" },
    [PF_SCALAR_UINT8] = { "uint8", "uchar", "unsigned_char", "vtktypeuint8" },
    [PF_SCALAR_INT16] = { "int16", "short", "vtktypeint16" },
    [PF_SCALAR_UINT16] = { "uint16", "ushort", "unsigned_short", "vtktypeuint16" },
    [PF_SCALAR_INT32] = { "int32", "int", "vtkidtype", "vtktypeint32" },
    [PF_SCALAR_UINT32] = { "uint32", "uint", "unsigned_int", "vtktypeuint32" },
    [PF_SCALAR_INT64] = { "int64", "long", "vtktypeint64" },
    [PF_SCALAR_UINT64] = { "uint64", "unsigned_long", "vtktypeuint64" },
    [PF_SCALAR_FLOAT32] = { "float32", "float", "vtktypefloat32" },
    [PF_SCALAR_FLOAT64] = { "float64", "double", "vtktypefloat64" },
  };

  for (gsize type = 0; type < G_N_ELEMENTS (names); type++)
    for (int i = 0; names[type][i] != NULL; i++)
      if (pf_cursor_is (word, names[type][i]))
        return (PfScalar) type;
  return PF_SCALAR_UNKNOWN;
}

int
pf_scalar_get_size (PfScalar type)
{
  static const int sizes[] = { 1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8 };

  return sizes[type];
}
