/* A template as a record, with its UVs, materials and images. */
#include "core/project/pf-encode.h"

#include "core/io/pf-image.h"
#include "core/mesh/pf-surface-builder.h"

static const PfMember material_members[] = {
  { "color", offsetof (PfSurfaceMaterial, color), PF_MEMBER_FLOAT, 4, 0 },
  { 0 },
};

/* Indices that are all -1 are left out. */
static void
put_optional (GVariantDict *record, const char *key, const int *indices, int n)
{
  for (int i = 0; i < n; i++) {
    if (indices[i] >= 0) {
      pf_record_put_ints (record, key, indices, n);
      return;
    }
  }
}

static GVariant *
encode_material (const PfSurfaceMaterial *material)
{
  g_autoptr (GVariantDict) record = g_variant_dict_new (NULL);

  pf_record_put_text (record, "name", material->name);
  pf_record_put_text (record, "image-name", material->image_name);
  pf_record_put_members (record, material_members, material, 0, 1);
  if (material->image != NULL)
    g_variant_dict_insert_value (
      record, "image", g_variant_new_from_bytes (G_VARIANT_TYPE_BYTESTRING, material->image, TRUE));
  return g_variant_dict_end (record);
}

GVariant *
pf_surface_encode (const PfSurface *self)
{
  g_autoptr (GVariantDict) record = g_variant_dict_new (NULL);
  int n_corners = self->face_starts[self->n_faces];
  GVariantBuilder materials;

  pf_record_put_doubles (record, "positions", self->positions, 3 * self->n_vertices);
  pf_record_put_doubles (record, "uvs", self->uvs, 2 * self->n_uvs);
  pf_record_put_ints (record, "face-starts", self->face_starts, self->n_faces + 1);
  pf_record_put_ints (record, "corner-vertices", self->corner_vertices, n_corners);
  put_optional (record, "corner-uvs", self->corner_uvs, n_corners);
  put_optional (record, "face-materials", self->face_materials, self->n_faces);
  put_optional (record, "face-groups", self->face_groups, self->n_faces);
  put_optional (record, "tets", self->tets, 4 * self->n_tets);
  pf_record_put_texts (record, "groups", (const char *const *) self->group_names);

  g_variant_builder_init (&materials, G_VARIANT_TYPE ("aa{sv}"));
  for (int m = 0; m < self->n_materials; m++)
    g_variant_builder_add_value (&materials, encode_material (&self->materials[m]));
  g_variant_dict_insert_value (record, "materials", g_variant_builder_end (&materials));
  return g_variant_dict_end (record);
}

/* A copy, so that the image does not keep the whole file in memory. */
static GBytes *
dup_image (const PfRecord *record)
{
  g_autoptr (GVariant) value =
    g_variant_lookup_value (record->values, "image", G_VARIANT_TYPE_BYTESTRING);

  if (value == NULL)
    return NULL;

  GBytes *image = g_bytes_new (g_variant_get_data (value), g_variant_get_size (value));
  pf_record_require (record, "image", pf_image_get_suffix (image) != NULL);
  return image;
}

static void
add_material (PfSurfaceBuilder *builder, const PfRecord *record)
{
  PfSurfaceMaterial material = { .name = pf_record_dup_text (record, "name") };
  g_autofree char *image_name = pf_record_dup_text (record, "image-name");

  if (pf_record_require (record, "materials", material.name != NULL)) {
    material.image = dup_image (record);
    material.image_name = image_name != NULL ? g_path_get_basename (image_name) : NULL;
    pf_record_get_members (record, material_members, &material, 0, 1);
    pf_surface_builder_add_material (builder, &material);
  }
  pf_surface_material_clear (&material);
}

/* n indices below @count, or NULL where all are -1. */
static const int *
get_optional (const PfRecord *record, const char *key, int n, int count)
{
  int n_found;
  const int *indices = pf_record_get_ints (record, key, 1, -1, count - 1, &n_found);

  pf_record_require (record, key, n_found == 0 || n_found == n);
  return n_found == n ? indices : NULL;
}

/* The builder checks the indices of vertices, UVs and materials. */
static void
add_faces (PfSurfaceBuilder *builder, const PfRecord *record)
{
  g_auto (GStrv) names = pf_record_dup_texts (record, "groups");
  int n_corners, n_starts;
  const int *vertices = pf_record_get_ints (record, "corner-vertices", 1, 0, G_MAXINT, &n_corners);
  const int *starts = pf_record_get_ints (record, "face-starts", 1, 0, n_corners, &n_starts);
  const int *uvs = get_optional (record, "corner-uvs", n_corners, G_MAXINT);
  const int *materials = get_optional (record, "face-materials", n_starts - 1, G_MAXINT);
  const int *groups = get_optional (record, "face-groups", n_starts - 1, g_strv_length (names));

  for (char **name = names; *name != NULL; name++)
    pf_surface_builder_set_group (builder, *name);
  for (int f = 0; f < n_starts - 1; f++) {
    int n = starts[f + 1] - starts[f];

    if (!pf_record_require (record, "face-starts", n >= 3))
      return;
    if (f == 0 || (groups != NULL && groups[f] != groups[f - 1]))
      pf_surface_builder_set_group (builder,
                                    groups != NULL && groups[f] >= 0 ? names[groups[f]] : NULL);
    pf_surface_builder_set_material (builder, materials != NULL ? materials[f] : -1);
    pf_surface_builder_add_face (builder, vertices + starts[f],
                                 uvs != NULL ? uvs + starts[f] : NULL, n);
  }
}

PfSurface *
pf_surface_decode (const PfRecord *record)
{
  g_autoptr (PfSurfaceBuilder) builder = pf_surface_builder_new ();
  int n_vertices, n_uvs, n_tets;
  const double *positions = pf_record_get_doubles (record, "positions", 3, &n_vertices);
  const double *uvs = pf_record_get_doubles (record, "uvs", 2, &n_uvs);
  const int *tets = pf_record_get_ints (record, "tets", 4, 0, n_vertices - 1, &n_tets);

  for (int v = 0; v < n_vertices; v++)
    pf_surface_builder_add_vertex (builder, positions + 3 * v);
  for (int i = 0; i < n_uvs; i++)
    pf_surface_builder_add_uv (builder, uvs + 2 * i);
  for (int t = 0; t < n_tets; t++)
    pf_surface_builder_add_tet (builder, tets + 4 * t);
  for (int m = 0; m < pf_record_count_items (record, "materials"); m++) {
    g_auto (PfRecord) material = pf_record_get_item (record, "materials", m);

    add_material (builder, &material);
  }
  add_faces (builder, record);
  if (!pf_record_is_sound (record))
    return NULL;

  PfSurface *surface = pf_surface_builder_finish (builder, NULL);
  pf_record_require (record, "template", surface != NULL);
  return surface;
}
