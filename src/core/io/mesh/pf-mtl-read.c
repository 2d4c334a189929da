/* Reads the diffuse colour, opacity and colour texture from MTL. A fault in a library never stops
 * a mesh from opening. */
#include "core/io/mesh/pf-mtl-read.h"

#include "core/io/pf-cursor.h"
#include "core/io/pf-file.h"
#include "core/io/pf-image.h"
#include "core/io/pf-text.h"
#include "core/pf-limits.h"

typedef struct {
  PfSurfaceMaterial material; /* without its image */
  gboolean has_opacity;
  GRefString *library; /* the path of its file */
  char *texture;       /* as that file names it, or NULL */
} Entry;

struct PfMtl {
  GHashTable *entries;   /* by name */
  GHashTable *libraries; /* the paths already read */
  GHashTable *images;    /* by library and texture: the Entry that holds it, so it is read once */
  gint64 image_budget;
};

static void
free_entry (gpointer data)
{
  Entry *entry = data;

  pf_surface_material_clear (&entry->material);
  g_ref_string_release (entry->library);
  g_free (entry->texture);
  g_free (entry);
}

PfMtl *
pf_mtl_new (void)
{
  PfMtl *self = g_new (PfMtl, 1);

  self->entries = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_entry);
  self->libraries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->images = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->image_budget = PF_MAX_BYTES;
  return self;
}

void
pf_mtl_free (PfMtl *self)
{
  if (self == NULL)
    return;
  g_hash_table_unref (self->entries);
  g_hash_table_unref (self->libraries);
  g_hash_table_unref (self->images);
  g_free (self);
}

static gboolean
take_number (PfCursor *line, float *value)
{
  PfCursor ahead = *line;
  double number = pf_cursor_read (&ahead, PF_SCALAR_FLOAT64);

  if (ahead.failed)
    return FALSE;
  *line = ahead;
  *value = (float) CLAMP (number, 0, 1);
  return TRUE;
}

/* Options such as "-s 1 1 1" and "-clamp on" stand before the name, which may hold spaces. */
static char *
read_texture_name (PfCursor line)
{
  float unused;

  while (pf_cursor_has_word (&line) && *line.at == '-') {
    PfCursor ahead = line;

    pf_cursor_read_word (&ahead);
    pf_cursor_read_word (&ahead);
    if (!pf_cursor_has_word (&ahead))
      break;
    line = ahead;
    for (int i = 0; i < 2; i++)
      take_number (&line, &unused);
  }
  return g_strstrip (g_strdelimit (pf_cursor_dup_text (&line), "\"", ' '));
}

static void
read_property (Entry *entry, PfCursor line)
{
  float *color = entry->material.color;

  if (pf_cursor_take (&line, "Kd") && take_number (&line, &color[0])) {
    color[1] = color[2] = color[0];
    take_number (&line, &color[1]);
    take_number (&line, &color[2]);
  } else if (pf_cursor_take (&line, "d")) {
    entry->has_opacity = take_number (&line, &color[3]);
  } else if (pf_cursor_take (&line, "Tr")) {
    /* Programs disagree on whether 1 is clear or opaque, but no organ is meant to be unseen. */
    if (!entry->has_opacity && take_number (&line, &color[3]))
      color[3] = color[3] < 1 ? 1 - color[3] : 1;
  } else if (pf_cursor_take (&line, "map_Kd")) {
    g_free (entry->texture);
    entry->texture = read_texture_name (line);
  }
}

/* NULL for a name that is taken: the first definition counts. */
static Entry *
add_entry (PfMtl *self, const PfCursor *line, GRefString *library)
{
  g_autofree char *name = pf_cursor_dup_text (line);

  if (g_hash_table_contains (self->entries, name) ||
      g_hash_table_size (self->entries) >= PF_MAX_PARTS)
    return NULL;

  Entry *entry = g_new0 (Entry, 1);
  entry->material = PF_PLAIN_MATERIAL;
  entry->material.name = g_steal_pointer (&name);
  entry->library = g_ref_string_acquire (library);
  g_hash_table_insert (self->entries, entry->material.name, entry);
  return entry;
}

gboolean
pf_mtl_add_library (PfMtl *self, const char *path, const char *name)
{
  g_autofree char *found = pf_file_find_companion (path, name);

  if (found == NULL)
    return FALSE;
  if (!g_hash_table_add (self->libraries, g_strdup (found)))
    return TRUE;

  g_autoptr (GBytes) raw = pf_file_read_within (found, PF_MAX_TEXT_BYTES, NULL);
  if (raw == NULL)
    return FALSE;

  g_autoptr (GRefString) library = g_ref_string_new (found);
  g_autoptr (GBytes) text = pf_text_remove_mark (raw);
  PfCursor file = pf_cursor_make_for_bytes (text);
  Entry *entry = NULL;

  while (pf_cursor_has_word (&file)) {
    PfCursor line = pf_cursor_read_line (&file);

    if (pf_cursor_take (&line, "newmtl"))
      entry = add_entry (self, &line, library);
    else if (entry != NULL)
      read_property (entry, line);
  }
  return TRUE;
}

/* The material that holds the image of this entry. */
static const PfSurfaceMaterial *
load_image (PfMtl *self, Entry *entry)
{
  g_autofree char *key = g_strconcat (entry->library, "\n", entry->texture, NULL);
  Entry *holder = g_hash_table_lookup (self->images, key);

  if (holder != NULL)
    return &holder->material;
  pf_image_load (&entry->material, entry->library, entry->texture, &self->image_budget);
  g_hash_table_insert (self->images, g_steal_pointer (&key), entry);
  return &entry->material;
}

PfSurfaceMaterial
pf_mtl_make_material (PfMtl *self, const char *name)
{
  Entry *entry = g_hash_table_lookup (self->entries, name);
  PfSurfaceMaterial material = entry != NULL ? entry->material : PF_PLAIN_MATERIAL;

  material.name = (char *) name;
  if (entry != NULL && entry->texture != NULL) {
    const PfSurfaceMaterial *holder = load_image (self, entry);

    material.image = holder->image;
    material.image_name = holder->image_name;
  }
  /* The colour multiplies the image. Maya writes black, and Blender a grey, to mean no tint. */
  if (material.image != NULL && material.color[0] == material.color[1] &&
      material.color[1] == material.color[2])
    material.color[0] = material.color[1] = material.color[2] = 1;
  return pf_surface_material_copy (&material);
}

const char *
pf_mtl_get_only_name (const PfMtl *self)
{
  GHashTableIter iter;
  gpointer name = NULL;

  g_hash_table_iter_init (&iter, self->entries);
  if (g_hash_table_size (self->entries) == 1)
    g_hash_table_iter_next (&iter, &name, NULL);
  return name;
}
