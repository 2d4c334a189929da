/* Writes records, and reads them without trusting them. */
#include "core/project/pf-record.h"

#include <math.h>
#include <string.h>

#include "core/pf-limits.h"

/* Above every coordinate and setting. Writing keeps to it, so that what is saved always opens. */
#define LARGEST_NUMBER 1e12

/* Of a table: above the points of an organ, and the iterations of a fit. */
#define MOST_ROWS (10 * PF_MAX_POINTS)

static void
put_array (GVariantDict *record, const char *key, const char *type, gpointer taken, gsize size)
{
  g_autoptr (GBytes) bytes = g_bytes_new_take (taken, size);

  g_variant_dict_insert_value (record, key,
                               g_variant_new_from_bytes (G_VARIANT_TYPE (type), bytes, TRUE));
}

void
pf_record_put_ints (GVariantDict *record, const char *key, const int *values, gsize n)
{
  put_array (record, key, "ai", g_memdup2 (values, n * sizeof (int)), n * sizeof (int));
}

void
pf_record_put_doubles (GVariantDict *record, const char *key, const double *values, gsize n)
{
  double *kept = g_new (double, n);

  for (gsize i = 0; i < n; i++)
    kept[i] = isnan (values[i]) ? 0 : CLAMP (values[i], -LARGEST_NUMBER, LARGEST_NUMBER);
  put_array (record, key, "ad", kept, n * sizeof (double));
}

void
pf_record_put_text (GVariantDict *record, const char *key, const char *text)
{
  if (text != NULL)
    g_variant_dict_insert_value (record, key,
                                 g_variant_new_take_string (g_utf8_make_valid (text, -1)));
}

void
pf_record_put_texts (GVariantDict *record, const char *key, const char *const *texts)
{
  GVariantBuilder list;

  g_variant_builder_init (&list, G_VARIANT_TYPE_STRING_ARRAY);
  for (; *texts != NULL; texts++)
    g_variant_builder_add_value (&list, g_variant_new_take_string (g_utf8_make_valid (*texts, -1)));
  g_variant_dict_insert_value (record, key, g_variant_builder_end (&list));
}

static void
put_member (GVariantDict *record, const PfMember *member, const char *rows, gsize row_size,
            guint n_rows)
{
  gsize n = (gsize) n_rows * member->width;
  g_autofree int *ints = g_new (int, n);
  g_autofree double *doubles = g_new (double, n);

  for (gsize i = 0; i < n; i++) {
    const void *value = rows + i / member->width * row_size + member->offset;
    gsize k = i % member->width;

    if (member->type == PF_MEMBER_INT)
      ints[i] = CLAMP (((const int *) value)[k], 0, member->highest);
    else if (member->type == PF_MEMBER_FLOAT)
      doubles[i] = ((const float *) value)[k];
    else
      doubles[i] = ((const double *) value)[k];
  }
  if (member->type == PF_MEMBER_INT)
    pf_record_put_ints (record, member->key, ints, n);
  else
    pf_record_put_doubles (record, member->key, doubles, n);
}

void
pf_record_put_members (GVariantDict *record, const PfMember *members, const void *rows,
                       gsize row_size, guint n_rows)
{
  for (; members->key != NULL; members++)
    put_member (record, members, rows, row_size, n_rows);
}

GVariant *
pf_record_new_table (const PfMember *members, GArray *rows)
{
  g_autoptr (GVariantDict) record = g_variant_dict_new (NULL);

  pf_record_put_members (record, members, rows->data, g_array_get_element_size (rows), rows->len);
  return g_variant_dict_end (record);
}

void
pf_record_clear (PfRecord *self)
{
  g_clear_pointer (&self->values, g_variant_unref);
}

gboolean
pf_record_is_sound (const PfRecord *self)
{
  return *self->fault == NULL;
}

gboolean
pf_record_require (const PfRecord *self, const char *key, gboolean holds)
{
  if (!holds && pf_record_is_sound (self))
    *self->fault = key;
  return pf_record_is_sound (self);
}

/* NULL where the value is absent or of another type, and after any fault. */
static GVariant *
dup_value (const PfRecord *self, const char *key, const char *type)
{
  g_autoptr (GVariant) value =
    self->values != NULL ? g_variant_lookup_value (self->values, key, NULL) : NULL;

  if (value == NULL ||
      !pf_record_require (self, key, g_variant_is_of_type (value, G_VARIANT_TYPE (type))))
    return NULL;
  return g_steal_pointer (&value);
}

PfRecord
pf_record_get_record (const PfRecord *self, const char *key)
{
  return (PfRecord){ dup_value (self, key, "a{sv}"), self->fault };
}

int
pf_record_count_items (const PfRecord *self, const char *key)
{
  g_autoptr (GVariant) list = dup_value (self, key, "aa{sv}");

  return list != NULL ? (int) g_variant_n_children (list) : 0;
}

PfRecord
pf_record_get_item (const PfRecord *self, const char *key, int index)
{
  g_autoptr (GVariant) list = dup_value (self, key, "aa{sv}");

  return (PfRecord){ list != NULL ? g_variant_get_child_value (list, index) : NULL, self->fault };
}

static const void *
get_array (const PfRecord *self, const char *key, const char *type, gsize number_size, int width,
           int *n_rows)
{
  g_autoptr (GVariant) value = dup_value (self, key, type);
  gsize n = 0;
  const void *numbers = value != NULL ? g_variant_get_fixed_array (value, &n, number_size) : NULL;

  *n_rows = pf_record_require (self, key, n % width == 0) ? (int) (n / width) : 0;
  return numbers;
}

const int *
pf_record_get_ints (const PfRecord *self, const char *key, int width, int lowest, int highest,
                    int *n_rows)
{
  const int *values = get_array (self, key, "ai", sizeof (int), width, n_rows);
  gboolean in_range = TRUE;

  for (int i = 0; i < *n_rows * width; i++)
    in_range &= values[i] >= lowest && values[i] <= highest;
  if (!pf_record_require (self, key, in_range))
    *n_rows = 0;
  return values;
}

const double *
pf_record_get_doubles (const PfRecord *self, const char *key, int width, int *n_rows)
{
  const double *values = get_array (self, key, "ad", sizeof (double), width, n_rows);
  gboolean in_range = TRUE;

  for (int i = 0; i < *n_rows * width; i++)
    in_range &= fabs (values[i]) <= LARGEST_NUMBER;
  if (!pf_record_require (self, key, in_range))
    *n_rows = 0;
  return values;
}

void
pf_record_copy_doubles (const PfRecord *self, const char *key, int width, int n_rows, double *out)
{
  int n_found;
  const double *values = pf_record_get_doubles (self, key, width, &n_found);

  if (pf_record_require (self, key, n_found == n_rows) && n_rows > 0)
    memcpy (out, values, sizeof (double) * width * n_rows);
}

char *
pf_record_dup_text (const PfRecord *self, const char *key)
{
  g_autoptr (GVariant) value = dup_value (self, key, "s");

  return value != NULL ? g_variant_dup_string (value, NULL) : NULL;
}

GStrv
pf_record_dup_texts (const PfRecord *self, const char *key)
{
  g_autoptr (GVariant) value = dup_value (self, key, "as");

  return value != NULL ? g_variant_dup_strv (value, NULL) : g_new0 (char *, 1);
}

static const void *
get_column (const PfRecord *self, const PfMember *member, int *n_rows)
{
  if (member->type == PF_MEMBER_INT)
    return pf_record_get_ints (self, member->key, member->width, 0, member->highest, n_rows);
  return pf_record_get_doubles (self, member->key, member->width, n_rows);
}

static void
get_member (const PfRecord *self, const PfMember *member, char *rows, gsize row_size, int n_rows)
{
  int n_found;
  const void *column = get_column (self, member, &n_found);

  if (!pf_record_require (self, member->key, n_found == 0 || n_found == n_rows))
    return;
  for (int i = 0; i < n_found * member->width; i++) {
    void *value = rows + i / member->width * row_size + member->offset;
    int k = i % member->width;

    if (member->type == PF_MEMBER_INT)
      ((int *) value)[k] = ((const int *) column)[i];
    else if (member->type == PF_MEMBER_FLOAT)
      ((float *) value)[k] = (float) ((const double *) column)[i];
    else
      ((double *) value)[k] = ((const double *) column)[i];
  }
}

void
pf_record_get_members (const PfRecord *self, const PfMember *members, void *rows, gsize row_size,
                       int n_rows)
{
  for (; members->key != NULL; members++)
    get_member (self, members, rows, row_size, n_rows);
}

void
pf_record_get_table (const PfRecord *self, const char *key, const PfMember *members, GArray *rows)
{
  g_auto (PfRecord) table = pf_record_get_record (self, key);
  int n_rows;

  get_column (&table, &members[0], &n_rows);
  if (!pf_record_require (self, key, n_rows <= MOST_ROWS))
    return;
  g_array_set_size (rows, n_rows);
  pf_record_get_members (&table, members, rows->data, g_array_get_element_size (rows), n_rows);
}
