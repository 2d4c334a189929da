/* The syntax of an NRRD header: lines of "field: value", whose values are lists of words.
 *
 * A field is asked for by its usual name, such as "space origin". Where it is absent, the functions
 * below succeed and leave @out as it is. */
#pragma once

#include "core/io/scan/pf-text-header.h"

#define PF_NRRD_MAX_AXES 16

/* Takes the lines up to the blank one, or up to a list of files. Unknown and repeated fields are
 * refused, as a misspelt one could misplace the scan. */
gboolean pf_nrrd_fields_read (PfTextHeader *self, GError **error);

/* Fails with a message that quotes the field. */
gboolean pf_nrrd_fields_refuse (const PfTextHeader *self, const char *key, GError **error);

/* Exactly @n words. A word may be in quotes, which are removed, or in parentheses. */
gboolean pf_nrrd_fields_get_words (const PfTextHeader *self, const char *key, int n, GStrv *out,
                                   GError **error);

/* Exactly @n numbers, which may be NaN. */
gboolean pf_nrrd_fields_get_numbers (const PfTextHeader *self, const char *key, int n, double *out,
                                     GError **error);

/* Exactly @n whole numbers of at least @least. */
gboolean pf_nrrd_fields_get_counts (const PfTextHeader *self, const char *key, int n, int least,
                                    gint64 *out, GError **error);

/* Exactly @n vectors such as "(1,0,0)" of @length numbers. The first three numbers of each go into
 * @out; those of "none" are NaN. */
gboolean pf_nrrd_fields_get_vectors (const PfTextHeader *self, const char *key, int n, int length,
                                     double (*out)[3], GError **error);

/* Whether @word is one of @choices, such as "gz|gzip", in any letter case. */
gboolean pf_nrrd_word_is (const char *word, const char *choices);
