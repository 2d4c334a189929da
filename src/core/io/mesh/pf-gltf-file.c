/* Opens glTF's container, buffers, views, accessors and images, and checks every range. */
#include "config.h"

#include "core/io/mesh/pf-gltf-file.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-gltf.h"
#include "core/io/pf-file.h"
#include "core/io/pf-image.h"
#include "core/io/pf-text.h"
#include "core/mesh/pf-surface-builder.h"
#include "core/pf-error.h"
#include "core/pf-limits.h"

struct PfGltfFile {
  const char *path;
  JsonObject *root;
  PfCursor chunk;      /* the buffer inside a GLB */
  gint64 budget;       /* how many more bytes of buffers and images may be loaded */
  GHashTable *buffers; /* GBytes by index, once loaded */
  GHashTable *images;  /* likewise, a PfSurfaceMaterial that holds the image if there is one */
};

static gboolean
fail_damaged (GError **error)
{
  return pf_fail (
    error, PF_ERROR_FORMAT,
    _ ("The mesh refers to data that are not there: the file is damaged or cut short."));
}

/* A GLB has a header of three numbers, and then chunks, each after its size and its type. */
static gboolean
split_chunks (PfCursor file, PfCursor *json, PfCursor *binary, GError **error)
{
  file.encoding = PF_ENCODING_LITTLE_ENDIAN;
  pf_cursor_skip (&file, PF_SCALAR_UINT32, 1);
  if (pf_cursor_read (&file, PF_SCALAR_UINT32) == 1)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("Only version 2 of glTF can be read."));
  pf_cursor_skip (&file, PF_SCALAR_UINT32, 1);

  for (int i = 0; i == 0 || (i == 1 && pf_cursor_get_size (&file) >= 8); i++) {
    gint64 size = pf_cursor_read_integer (&file, PF_SCALAR_UINT32);

    pf_cursor_skip (&file, PF_SCALAR_UINT32, 1);
    *(i == 0 ? json : binary) = pf_cursor_read_bytes (&file, size);
  }
  while (json->end > json->at && json->end[-1] == '\0')
    json->end--;
  return pf_cursor_check (&file, error);
}

static gboolean
check_root (JsonObject *root, GError **error)
{
  static const char *const compressions[] = { "KHR_draco_mesh_compression",
                                              "EXT_meshopt_compression", "KHR_meshopt_compression",
                                              NULL };
  JsonArray *required = pf_json_get_array (root, "extensionsRequired");

  if (*pf_json_get_string (pf_json_get_object (root, "asset"), "version", "") != '2')
    return pf_fail (error, PF_ERROR_FORMAT, _ ("Only version 2 of glTF can be read."));
  for (int i = 0; i < pf_json_count (required); i++)
    if (g_strv_contains (compressions, pf_json_get_string_at (required, i, "")))
      return pf_fail (error, PF_ERROR_INPUT,
                      _ ("The mesh is compressed by Draco or meshopt. Export it again without "
                         "compression."));
  return TRUE;
}

static void
free_image (gpointer data)
{
  pf_surface_material_clear (data);
  g_free (data);
}

PfGltfFile *
pf_gltf_file_new (PfCursor file, const char *path, GError **error)
{
  g_autoptr (PfGltfFile) self = g_new0 (PfGltfFile, 1);
  PfCursor json = file;

  self->path = path;
  self->chunk = pf_cursor_make (NULL, 0);
  self->budget = PF_MAX_BYTES;
  self->buffers = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_bytes_unref);
  self->images = g_hash_table_new_full (NULL, NULL, NULL, free_image);
  if (pf_cursor_get_size (&file) >= 4 && memcmp (file.at, "glTF", 4) == 0 &&
      !split_chunks (file, &json, &self->chunk, error))
    return NULL;

  g_autofree char *text = pf_text_decode (json.at, pf_cursor_get_size (&json), error);
  self->root = text != NULL ? pf_json_parse (text, error) : NULL;
  if (self->root == NULL || !check_root (self->root, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
pf_gltf_file_free (PfGltfFile *self)
{
  if (self == NULL)
    return;
  g_clear_pointer (&self->root, json_object_unref);
  g_hash_table_unref (self->buffers);
  g_hash_table_unref (self->images);
  g_free (self);
}

JsonObject *
pf_gltf_file_get_root (const PfGltfFile *self)
{
  return self->root;
}

JsonObject *
pf_gltf_file_get_item (const PfGltfFile *self, const char *list, int index)
{
  return pf_json_get_object_at (pf_json_get_array (self->root, list), index);
}

/* NULL for a URI that does not hold its data itself. */
static GBytes *
decode_data_uri (const char *uri)
{
  const char *data = g_str_has_prefix (uri, "data:") ? strstr (uri, ";base64,") : NULL;
  gsize size;

  if (data == NULL)
    return NULL;

  guchar *decoded = g_base64_decode (data + strlen (";base64,"), &size);
  return g_bytes_new_take (decoded, size);
}

/* Any other URI is taken for a file beside this one: nothing is ever fetched. */
static char *
get_file_name (const char *uri)
{
  char *name = g_uri_unescape_string (uri, NULL);

  return name != NULL ? name : g_strdup (uri);
}

static GBytes *
load_buffer (PfGltfFile *self, int index, GError **error)
{
  const char *uri =
    pf_json_get_string (pf_gltf_file_get_item (self, "buffers", index), "uri", NULL);

  if (uri == NULL)
    return g_bytes_new_static (self->chunk.at, index == 0 ? pf_cursor_get_size (&self->chunk) : 0);
  if (self->budget < 0) {
    pf_fail (error, PF_ERROR_LIMIT, _ ("The buffers of the mesh are too large in all."));
    return NULL;
  }

  GBytes *bytes = decode_data_uri (uri);
  if (bytes == NULL) {
    g_autofree char *name = get_file_name (uri);

    bytes = pf_file_read_companion (self->path, name, error);
  }
  self->budget -= bytes != NULL ? (gint64) g_bytes_get_size (bytes) : 0;
  return bytes;
}

/* The bytes of the view that @user names, from the offset that it gives. */
static gboolean
open_view (PfGltfFile *self, JsonObject *user, PfCursor *data, GError **error)
{
  JsonObject *view =
    pf_gltf_file_get_item (self, "bufferViews", pf_json_get_int (user, "bufferView", -1));
  int index = pf_json_get_int (view, "buffer", -1);
  GBytes *buffer = g_hash_table_lookup (self->buffers, GINT_TO_POINTER (index));

  if (buffer == NULL) {
    buffer = load_buffer (self, index, error);
    if (buffer == NULL)
      return FALSE;
    g_hash_table_insert (self->buffers, GINT_TO_POINTER (index), buffer);
  }

  PfCursor whole = pf_cursor_make_for_bytes (buffer);
  pf_cursor_read_bytes (&whole, pf_json_get_int (view, "byteOffset", 0));
  *data = pf_cursor_read_bytes (&whole, pf_json_get_int (view, "byteLength", -1));
  data->encoding = PF_ENCODING_LITTLE_ENDIAN;
  pf_cursor_read_bytes (data, pf_json_get_int (user, "byteOffset", 0));
  return (!whole.failed && !data->failed) || fail_damaged (error);
}

/* Sets @unit to the whole number that means 1 where the type is normalised. */
static PfScalar
get_type (JsonObject *user, double *unit)
{
  static const struct {
    int code;
    PfScalar type;
    double unit;
  } types[] = {
    { PF_GLTF_INT8, PF_SCALAR_INT8, G_MAXINT8 },
    { PF_GLTF_UINT8, PF_SCALAR_UINT8, G_MAXUINT8 },
    { PF_GLTF_INT16, PF_SCALAR_INT16, G_MAXINT16 },
    { PF_GLTF_UINT16, PF_SCALAR_UINT16, G_MAXUINT16 },
    { PF_GLTF_UINT32, PF_SCALAR_UINT32, 1 },
    { PF_GLTF_FLOAT, PF_SCALAR_FLOAT32, 1 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++) {
    if (types[i].code == pf_json_get_int (user, "componentType", 0)) {
      *unit = pf_json_get_boolean (user, "normalized", FALSE) ? types[i].unit : 1;
      return types[i].type;
    }
  }
  return PF_SCALAR_UNKNOWN;
}

/* Rows may be interleaved with other data. */
static double *
read_dense (PfGltfFile *self, JsonObject *accessor, PfScalar type, int n, int width, GError **error)
{
  JsonObject *view =
    pf_gltf_file_get_item (self, "bufferViews", pf_json_get_int (accessor, "bufferView", -1));
  int row_size = width * pf_scalar_get_size (type);
  gint64 stride = MAX (pf_json_get_int (view, "byteStride", 0), row_size);
  PfCursor data;

  if (!open_view (self, accessor, &data, error))
    return NULL;
  if ((n - 1) * stride + row_size > (gint64) pf_cursor_get_size (&data)) {
    fail_damaged (error);
    return NULL;
  }

  double *values = g_new (double, width *n);
  for (int i = 0; i < n; i++) {
    PfCursor row = data;

    row.at += i * stride;
    pf_cursor_read_all (&row, type, values + width * i, width);
  }
  return values;
}

/* A sparse accessor replaces some rows. */
static gboolean
read_sparse (PfGltfFile *self, JsonObject *sparse, PfScalar type, double *values, int n, int width,
             GError **error)
{
  JsonObject *indices = pf_json_get_object (sparse, "indices");
  PfScalar index_type = get_type (indices, &(double){ 0 });
  PfCursor rows, replacements;

  if (!open_view (self, indices, &rows, error) ||
      !open_view (self, pf_json_get_object (sparse, "values"), &replacements, error))
    return FALSE;
  for (int i = 0; i < MIN (n, pf_json_get_int (sparse, "count", 0)); i++) {
    int row = pf_cursor_read_index (&rows, index_type);

    if (row < 0 || row >= n)
      return fail_damaged (error);
    pf_cursor_read_all (&replacements, type, values + width * row, width);
  }
  return (!rows.failed && !replacements.failed) || fail_damaged (error);
}

double *
pf_gltf_file_read_accessor (PfGltfFile *self, int index, int width, int *n, GError **error)
{
  static const char *const shapes[] = { NULL, "SCALAR", "VEC2", "VEC3" };
  JsonObject *accessor = pf_gltf_file_get_item (self, "accessors", index);
  JsonObject *sparse = pf_json_get_object (accessor, "sparse");
  double unit = 1;
  PfScalar type = get_type (accessor, &unit);
  g_autofree double *values = NULL;

  *n = pf_json_get_int (accessor, "count", 0);
  if (*n < 1 || type == PF_SCALAR_UNKNOWN ||
      !g_str_equal (pf_json_get_string (accessor, "type", ""), shapes[width])) {
    fail_damaged (error);
    return NULL;
  }
  if (!pf_surface_check_counts (*n, 0, 0, error))
    return NULL;

  /* With no view, the rows start as zeros. */
  if (sparse != NULL && !json_object_has_member (accessor, "bufferView") && *n <= PF_MAX_VALUES)
    values = g_new0 (double, width **n);
  else
    values = read_dense (self, accessor, type, *n, width, error);
  if (values == NULL ||
      (sparse != NULL && !read_sparse (self, sparse, type, values, *n, width, error)))
    return NULL;
  for (int i = 0; i < width * *n && unit != 1; i++)
    values[i] = MAX (values[i] / unit, -1);
  return g_steal_pointer (&values);
}

static void
read_image (PfGltfFile *self, JsonObject *image, PfSurfaceMaterial *holder)
{
  const char *uri = pf_json_get_string (image, "uri", NULL);
  g_autoptr (GBytes) bytes = uri != NULL ? decode_data_uri (uri) : NULL;
  PfCursor data;

  if (uri != NULL && bytes == NULL) {
    g_autofree char *name = get_file_name (uri);

    pf_image_load (holder, self->path, name, &self->budget);
    return;
  }
  if (uri == NULL && open_view (self, image, &data, NULL))
    bytes = g_bytes_new (data.at, pf_cursor_get_size (&data));
  if (pf_image_get_suffix (bytes) == NULL)
    return;

  g_autofree char *stem = pf_file_make_safe_name (pf_json_get_string (image, "name", "texture"));
  holder->image_name = g_strconcat (stem, ".", pf_image_get_suffix (bytes), NULL);
  self->budget -= (gint64) g_bytes_get_size (bytes);
  holder->image = g_steal_pointer (&bytes);
}

void
pf_gltf_file_load_image (PfGltfFile *self, int index, PfSurfaceMaterial *material)
{
  PfSurfaceMaterial *holder = g_hash_table_lookup (self->images, GINT_TO_POINTER (index));

  if (holder == NULL) {
    holder = g_new0 (PfSurfaceMaterial, 1);
    g_hash_table_insert (self->images, GINT_TO_POINTER (index), holder);
    if (self->budget > 0)
      read_image (self, pf_gltf_file_get_item (self, "images", index), holder);
  }
  material->image = holder->image;
  material->image_name = holder->image_name;
}
