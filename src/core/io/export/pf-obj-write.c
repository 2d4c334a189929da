/* Writes OBJ with the template's own vertices, faces and UVs, so that it works as a blend shape. */
#include "core/io/export/pf-textures.h"
#include "core/io/export/pf-writers.h"
#include "core/io/pf-number.h"
#include "core/io/pf-text.h"
#include "core/mesh/pf-normals.h"

/* A name that cannot end its line, continue it, or start a comment. */
static char *
make_name (const char *name)
{
  g_autofree char *flat = g_strstrip (g_strdelimit (pf_text_flatten (name), "\\#", '_'));

  return g_strdup (*flat != '\0' ? flat : "default");
}

/* The name of material m is at m + 1, after one for faces that have none. */
static GStrv
name_materials (const PfSurface *surface)
{
  g_autoptr (GHashTable) taken = pf_names_new ();
  GStrv names = g_new0 (char *, surface->n_materials + 2);

  for (int m = 0; m < surface->n_materials; m++) {
    g_autofree char *name = make_name (surface->materials[m].name);

    names[m + 1] = pf_names_claim (taken, name);
  }
  names[0] = pf_names_claim (taken, "none");
  return names;
}

static void
append_rows (GString *out, const char *keyword, const double *values, int n, int width, int digits)
{
  for (int i = 0; i < n; i++) {
    g_string_append (out, keyword);
    pf_number_append_all (out, values + width * i, width, digits, " ");
    g_string_append_c (out, '\n');
  }
}

static void
append_face (GString *out, const PfSurface *surface, int face)
{
  int start = surface->face_starts[face], end = surface->face_starts[face + 1];
  gboolean has_uvs = TRUE;

  for (int c = start; c < end; c++)
    has_uvs &= surface->corner_uvs[c] >= 0;
  g_string_append_c (out, 'f');
  for (int c = start; c < end; c++) {
    pf_append_indices (out, &surface->corner_vertices[c], 1, 1, " ");
    g_string_append_c (out, '/');
    if (has_uvs)
      pf_number_append_integer (out, surface->corner_uvs[c] + 1);
    pf_append_indices (out, &surface->corner_vertices[c], 1, 1, "/");
  }
  g_string_append_c (out, '\n');
}

/* Parts are groups and not objects, which Blender would split and reorder. */
static void
append_faces (GString *out, const PfSurface *surface, GStrv material_names)
{
  int group = -1, material = -1;

  for (int f = 0; f < surface->n_faces; f++) {
    if (surface->face_groups[f] != group) {
      group = surface->face_groups[f];

      g_autofree char *name = make_name (group >= 0 ? surface->group_names[group] : "");
      g_string_append_printf (out, "g %s\n", name);
    }
    if (surface->face_materials[f] != material) {
      material = surface->face_materials[f];
      g_string_append_printf (out, "usemtl %s\n", material_names[material + 1]);
    }
    append_face (out, surface, f);
  }
}

static void
append_material (GString *out, const char *name, const float color[4])
{
  const double values[4] = { color[0], color[1], color[2], color[3] };

  g_string_append_printf (out, "newmtl %s\n", name);
  append_rows (out, "Kd ", values, 1, 3, 6);
  append_rows (out, "d ", values + 3, 1, 1, 6);
}

static gboolean
add_library (const PfSurface *surface, GStrv names, const char *path, PfFileBatch *batch,
             GError **error)
{
  g_autoptr (PfTextures) textures = pf_textures_new (surface, path, batch, error);
  g_autoptr (GString) out = g_string_new (NULL);
  gboolean needs_none = FALSE;

  if (textures == NULL)
    return FALSE;
  for (int m = 0; m < surface->n_materials; m++) {
    append_material (out, names[m + 1], surface->materials[m].color);
    if (textures->by_material[m] >= 0)
      g_string_append_printf (out, "map_Kd %s\n",
                              (char *) textures->names->pdata[textures->by_material[m]]);
    g_string_append_c (out, '\n');
  }
  for (int f = 0; f < surface->n_faces; f++)
    needs_none |= surface->face_materials[f] < 0;
  if (needs_none)
    append_material (out, names[0], PF_PLAIN_MATERIAL.color);
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}

gboolean
pf_obj_write (const PfExport *self, const char *path, PfFileBatch *batch, GError **error)
{
  const PfSurface *surface = self->organs->surface;
  g_autofree double *positions =
    pf_export_convert (self, self->organs->positions, surface->n_vertices);
  g_autoptr (PfNormals) normals = pf_normals_new (surface, positions);
  g_autoptr (GString) out = g_string_new (NULL);
  g_auto (GStrv) material_names = name_materials (surface);

  g_string_append_printf (out, "# %s\n", pf_export_describe (self));
  if (surface->n_materials > 0) {
    g_autofree char *stem = pf_textures_make_stem (path);
    g_autofree char *folder = g_path_get_dirname (path);
    g_autofree char *library = g_strconcat (folder, "/", stem, ".mtl", NULL);

    if (!add_library (surface, material_names, library, batch, error))
      return FALSE;
    g_string_append_printf (out, "mtllib %s.mtl\n", stem);
  }
  append_rows (out, "v ", positions, surface->n_vertices, 3, PF_EXPORT_DIGITS);
  append_rows (out, "vt ", surface->uvs, surface->n_uvs, 2, 9);
  if (surface->n_faces > 0)
    append_rows (out, "vn ", normals->normals, surface->n_vertices, 3, 6);
  append_faces (out, surface, material_names);
  return pf_file_batch_add (batch, path, out->str, out->len, error);
}
