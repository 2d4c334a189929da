/* Reads STL, as text or binary. It has no shared vertices, so equal corners become one. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/pf-space.h"
#include "core/mesh/pf-topology.h"
#include "core/pf-error.h"

#define TITLE_SIZE 80
#define HEADER_SIZE 84
#define TRIANGLE_SIZE 50

typedef struct {
  GArray *corners;   /* three doubles each */
  GPtrArray *solids; /* their names */
  GArray *starts;    /* by solid: its first corner */
} Soup;

static gint64
get_declared_count (PfCursor file)
{
  pf_cursor_read_bytes (&file, TITLE_SIZE);
  file.encoding = PF_ENCODING_LITTLE_ENDIAN;
  return pf_cursor_read_integer (&file, PF_SCALAR_UINT32);
}

/* Many binary files begin with "solid" too, so the size and the zeros in the count tell more. */
static gboolean
is_text (PfCursor file)
{
  gsize size = pf_cursor_get_size (&file);

  if ((gint64) size == HEADER_SIZE + TRIANGLE_SIZE * get_declared_count (file))
    return FALSE;
  if (memchr (file.at, '\0', MIN (size, HEADER_SIZE + TRIANGLE_SIZE)) != NULL)
    return FALSE;

  PfCursor word = pf_cursor_read_word (&file);
  return pf_cursor_get_size (&word) >= 5 && g_ascii_strncasecmp (word.at, "solid", 5) == 0;
}

static gboolean
read_binary (PfCursor file, Soup *soup, GError **error)
{
  gint64 declared = get_declared_count (file);
  gint64 present = ((gint64) pf_cursor_get_size (&file) - HEADER_SIZE) / TRIANGLE_SIZE;

  if (pf_cursor_get_size (&file) < HEADER_SIZE)
    return pf_fail (error, PF_ERROR_FORMAT, _ ("The file is too short to be STL."));
  if (declared > present)
    return pf_fail (
      error, PF_ERROR_FORMAT,
      _ ("The file is cut short: its header declares more triangles (%u) than it holds "
         "(%u)."),
      (guint) declared, (guint) present);
  /* Programs that write as they go may leave the count at 0. */
  gint64 n = declared > 0 ? declared : present;
  if (!pf_surface_check_counts (0, n, 0, error))
    return FALSE;

  pf_cursor_read_bytes (&file, HEADER_SIZE);
  file.encoding = PF_ENCODING_LITTLE_ENDIAN;
  g_array_set_size (soup->corners, 3 * n);
  for (gint64 t = 0; t < n; t++) {
    pf_cursor_skip (&file, PF_SCALAR_FLOAT32, 3);
    pf_cursor_read_all (&file, PF_SCALAR_FLOAT32, (double *) soup->corners->data + 9 * t, 9);
    pf_cursor_skip (&file, PF_SCALAR_UINT16, 1);
  }
  return TRUE;
}

static gboolean
read_text (PfCursor file, Soup *soup, GError **error)
{
  gboolean complete = FALSE;
  int n_corners = 0;

  while (pf_cursor_has_word (&file)) {
    PfCursor word = pf_cursor_read_word (&file);

    if (pf_cursor_is (&word, "vertex")) {
      double position[3];

      pf_cursor_read_all (&file, PF_SCALAR_FLOAT64, position, 3);
      g_array_append_vals (soup->corners, position, 1);
      n_corners++;
      if (!pf_surface_check_counts (0, soup->corners->len / 3, 0, error))
        return FALSE;
    } else if (pf_cursor_is (&word, "solid")) {
      PfCursor name = pf_cursor_read_line (&file);

      g_ptr_array_add (soup->solids, pf_cursor_dup_text (&name));
      g_array_append_val (soup->starts, soup->corners->len);
    } else if (pf_cursor_is (&word, "endsolid")) {
      pf_cursor_read_line (&file);
    } else if (pf_cursor_is (&word, "facet")) {
      complete = FALSE;
    } else if (pf_cursor_is (&word, "endfacet")) {
      if (n_corners != 3)
        return pf_fail (error, PF_ERROR_FORMAT,
                        _ ("The facet that ends on line %d is no triangle."),
                        pf_cursor_get_line (&word));
      complete = TRUE;
      n_corners = 0;
    }
  }
  if (!pf_cursor_check (&file, error))
    return FALSE;
  if ((!complete && soup->corners->len > 0) || n_corners > 0)
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("The last face is incomplete: the file is cut short."));
  return TRUE;
}

static void
build (const Soup *soup, PfSurfaceBuilder *builder)
{
  double *positions = (double *) soup->corners->data;
  int n_corners = (int) soup->corners->len;
  g_autofree int *vertices = pf_weld_points (positions, n_corners);
  int n_vertices = pf_drop_unused_points (positions, n_corners, vertices, n_corners);
  guint solid = 0;

  for (int v = 0; v < n_vertices; v++)
    pf_surface_builder_add_vertex (builder, positions + 3 * v);
  for (int c = 0; c < n_corners; c += 3) {
    while (soup->solids->len > 1 && solid < soup->solids->len &&
           g_array_index (soup->starts, int, solid) <= c)
      pf_surface_builder_set_group (builder, soup->solids->pdata[solid++]);
    pf_surface_builder_add_face (builder, vertices + c, NULL, 3);
  }
}

gboolean
pf_stl_read (PfCursor file, G_GNUC_UNUSED const char *path, PfSurfaceBuilder *builder,
             GError **error)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, 3 * sizeof (double));
  g_autoptr (GPtrArray) solids = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) starts = g_array_new (FALSE, FALSE, sizeof (int));
  Soup soup = { corners, solids, starts };
  gboolean text = is_text (file);

  if (!(text ? read_text : read_binary) (file, &soup, error))
    return FALSE;

  PfCursor title = text ? pf_cursor_read_line (&file) : pf_cursor_read_bytes (&file, TITLE_SIZE);
  if (pf_space_is_ras (title.at, pf_cursor_get_size (&title)))
    pf_surface_builder_set_ras (builder);
  if (corners->len > 0)
    build (&soup, builder);
  return TRUE;
}
