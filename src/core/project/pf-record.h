/* The records that a project file is made of: GVariant dictionaries (a{sv}) of arrays of numbers,
 * texts and other records.
 *
 * Reading trusts nothing, and never fails halfway: a bad value reads as nothing and leaves its key
 * in @fault, which the caller looks at before it relies on what it read. */
#pragma once

#include <glib.h>

typedef enum {
  PF_MEMBER_INT, /* also guint, gboolean and enumerations; from 0 to the member's highest */
  PF_MEMBER_FLOAT,
  PF_MEMBER_DOUBLE,
} PfMemberType;

/* A member of a struct. Its values in all the rows are kept as one array. */
typedef struct {
  const char *key; /* NULL ends a table */
  gsize offset;
  PfMemberType type;
  int width; /* numbers in a row */
  int highest;
} PfMember;

#define PF_INT_MEMBER(key, type, member, highest)                                                  \
  {                                                                                                \
    key, offsetof (type, member), PF_MEMBER_INT, 1, highest                                        \
  }
#define PF_DOUBLES_MEMBER(key, type, member, width)                                                \
  {                                                                                                \
    key, offsetof (type, member), PF_MEMBER_DOUBLE, width, 0                                       \
  }

void pf_record_put_ints (GVariantDict *record, const char *key, const int *values, gsize n);
void pf_record_put_doubles (GVariantDict *record, const char *key, const double *values, gsize n);
void pf_record_put_text (GVariantDict *record, const char *key, const char *text); /* or NULL */
void pf_record_put_texts (GVariantDict *record, const char *key, const char *const *texts);
void pf_record_put_members (GVariantDict *record, const PfMember *members, const void *rows,
                            gsize row_size, guint n_rows);

/* A record of the members of every element. */
GVariant *pf_record_new_table (const PfMember *members, GArray *rows);

typedef struct {
  GVariant *values;   /* NULL reads as an empty record */
  const char **fault; /* shared with the records inside; set to the first key that was wrong */
} PfRecord;

void pf_record_clear (PfRecord *self);

/* Notes a fault in @key unless @holds. Returns whether there has been no fault at all. */
gboolean pf_record_require (const PfRecord *self, const char *key, gboolean holds);
gboolean pf_record_is_sound (const PfRecord *self);

PfRecord pf_record_get_record (const PfRecord *self, const char *key);
int pf_record_count_items (const PfRecord *self, const char *key); /* of a list of records */
PfRecord pf_record_get_item (const PfRecord *self, const char *key, int index);

/* These lend rows of @width numbers for as long as the record lives, and count them. Doubles are
 * finite, and ints are from @lowest to @highest. An absent array is empty. */
const int *pf_record_get_ints (const PfRecord *self, const char *key, int width, int lowest,
                               int highest, int *n_rows);
const double *pf_record_get_doubles (const PfRecord *self, const char *key, int width, int *n_rows);

/* Requires exactly n_rows. */
void pf_record_copy_doubles (const PfRecord *self, const char *key, int width, int n_rows,
                             double *out);

char *pf_record_dup_text (const PfRecord *self, const char *key);  /* NULL where absent */
GStrv pf_record_dup_texts (const PfRecord *self, const char *key); /* never NULL */

/* An absent member leaves the rows as they are, so that a later release may add members. */
void pf_record_get_members (const PfRecord *self, const PfMember *members, void *rows,
                            gsize row_size, int n_rows);

/* Fills an empty array that clears its elements from a table. The first member gives the length. */
void pf_record_get_table (const PfRecord *self, const char *key, const PfMember *members,
                          GArray *rows);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PfRecord, pf_record_clear)
