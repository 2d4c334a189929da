/* JSON on json-glib: parsing within limits, getters that never assert, and short setters. */
#pragma once

#include <json-glib/json-glib.h>

/* Parses decoded text, which must be one object and nothing else. */
JsonObject *pf_json_parse (const char *text, GError **error);

/* The same for a file in any encoding. Errors name the file. */
JsonObject *pf_json_read (const char *path, GError **error);

/* Indented text that ends in a newline, and the same written atomically. */
char *pf_json_to_text (JsonObject *object);
gboolean pf_json_write (JsonObject *object, const char *path, GError **error);

/* Each gives the fallback, or NULL, where @object is NULL, or the member is absent or of another
 * type. */
const char *pf_json_get_string (JsonObject *object, const char *name, const char *fallback);
double pf_json_get_number (JsonObject *object, const char *name, double fallback);
int pf_json_get_int (JsonObject *object, const char *name, int fallback); /* whole and in range */
gboolean pf_json_get_boolean (JsonObject *object, const char *name, gboolean fallback);
JsonObject *pf_json_get_object (JsonObject *object, const char *name);
JsonArray *pf_json_get_array (JsonObject *object, const char *name);

/* Reads an array of exactly n numbers. Otherwise returns FALSE, and leaves @values alone. */
gboolean pf_json_get_numbers (JsonObject *object, const char *name, double *values, int n);

/* These accept a NULL array, and any index. */
int pf_json_count (JsonArray *array);
JsonObject *pf_json_get_object_at (JsonArray *array, int index);
const char *pf_json_get_string_at (JsonArray *array, int index, const char *fallback);
int pf_json_get_int_at (JsonArray *array, int index, int fallback);

/* JSON has no NaN or infinity, so these write null for them. */
void pf_json_set_number (JsonObject *object, const char *name, double value);
void pf_json_set_numbers (JsonObject *object, const char *name, const double *values, int n);

/* These add an empty member or element, and lend it. */
JsonObject *pf_json_add_object (JsonObject *object, const char *name);
JsonArray *pf_json_add_array (JsonObject *object, const char *name);
JsonObject *pf_json_append_object (JsonArray *array);
