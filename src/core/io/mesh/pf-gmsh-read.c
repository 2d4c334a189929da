/* Reads Gmsh meshes of versions 2, 4.0 and 4.1, as text or binary. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/io/mesh/pf-elements.h"
#include "core/io/mesh/pf-mesh-readers.h"
#include "core/io/pf-space.h"
#include "core/pf-error.h"

#define MAX_CORNERS 8

typedef struct {
  PfElementShape shape;
  int n_nodes;
} ElementType;

/* By Gmsh's number, up to the fifth order. */
static const ElementType element_types[] = {
  [1] = { PF_ELEMENT_IGNORED, 2 },       [2] = { PF_ELEMENT_TRIANGLE, 3 },
  [3] = { PF_ELEMENT_QUAD, 4 },          [4] = { PF_ELEMENT_TET, 4 },
  [5] = { PF_ELEMENT_HEXAHEDRON, 8 },    [6] = { PF_ELEMENT_WEDGE, 6 },
  [7] = { PF_ELEMENT_PYRAMID, 5 },       [8] = { PF_ELEMENT_IGNORED, 3 },
  [9] = { PF_ELEMENT_TRIANGLE, 6 },      [10] = { PF_ELEMENT_QUAD, 9 },
  [11] = { PF_ELEMENT_TET, 10 },         [12] = { PF_ELEMENT_HEXAHEDRON, 27 },
  [13] = { PF_ELEMENT_WEDGE, 18 },       [14] = { PF_ELEMENT_PYRAMID, 14 },
  [15] = { PF_ELEMENT_IGNORED, 1 },      [16] = { PF_ELEMENT_QUAD, 8 },
  [17] = { PF_ELEMENT_HEXAHEDRON, 20 },  [18] = { PF_ELEMENT_WEDGE, 15 },
  [19] = { PF_ELEMENT_PYRAMID, 13 },     [20] = { PF_ELEMENT_TRIANGLE, 9 },
  [21] = { PF_ELEMENT_TRIANGLE, 10 },    [22] = { PF_ELEMENT_TRIANGLE, 12 },
  [23] = { PF_ELEMENT_TRIANGLE, 15 },    [24] = { PF_ELEMENT_TRIANGLE, 15 },
  [25] = { PF_ELEMENT_TRIANGLE, 21 },    [26] = { PF_ELEMENT_IGNORED, 4 },
  [27] = { PF_ELEMENT_IGNORED, 5 },      [28] = { PF_ELEMENT_IGNORED, 6 },
  [29] = { PF_ELEMENT_TET, 20 },         [30] = { PF_ELEMENT_TET, 35 },
  [31] = { PF_ELEMENT_TET, 56 },         [36] = { PF_ELEMENT_QUAD, 16 },
  [37] = { PF_ELEMENT_QUAD, 25 },        [92] = { PF_ELEMENT_HEXAHEDRON, 64 },
  [93] = { PF_ELEMENT_HEXAHEDRON, 125 },
};

typedef struct {
  PfSurfaceBuilder *builder;
  PfElements *cells;
  PfCursor file;
  PfEncoding encoding;
  int version;             /* in tenths */
  PfScalar size_type;      /* of counts, from version 4 on */
  PfScalar tag_type;       /* of nodes and elements */
  GHashTable *vertices;    /* from a node's tag to its index plus 1 */
  gboolean old_parametric; /* in version 2's section $ParametricNodes */
  int n_tags;
  gint64 last_type; /* of the element before */
  int last_corners[MAX_CORNERS];
} Reader;

static gint64
read_int (Reader *self)
{
  return pf_cursor_read_integer (&self->file, PF_SCALAR_INT32);
}

static gint64
read_size (Reader *self)
{
  return pf_cursor_read_integer (&self->file, self->size_type);
}

static gpointer
read_tag (Reader *self)
{
  return GSIZE_TO_POINTER (pf_cursor_read_integer (&self->file, self->tag_type));
}

static void
read_node_tag (Reader *self)
{
  g_hash_table_insert (self->vertices, read_tag (self), GINT_TO_POINTER (++self->n_tags));
}

/* In version 2, each parametric node names its entity, and has its place on a curve or surface. */
static void
skip_old_parameters (Reader *self)
{
  gint64 dimension = read_int (self);

  read_int (self);
  pf_cursor_skip (&self->file, PF_SCALAR_FLOAT64, dimension == 1 || dimension == 2 ? dimension : 0);
}

/* Version 4.1 lists all the tags of a block first; earlier ones give each with its position. */
static gboolean
read_node_block (Reader *self, gint64 n, gint64 n_parameters, GError **error)
{
  if (!pf_surface_check_counts (n < 0 ? n : self->n_tags + n, 0, 0, error))
    return FALSE;
  for (gint64 i = 0; i < n && self->version > 40 && !self->file.failed; i++)
    read_node_tag (self);
  for (gint64 i = 0; i < n && !self->file.failed; i++) {
    double position[3];

    if (self->version <= 40)
      read_node_tag (self);
    pf_cursor_read_all (&self->file, PF_SCALAR_FLOAT64, position, 3);
    pf_cursor_skip (&self->file, PF_SCALAR_FLOAT64, n_parameters);
    if (self->old_parametric)
      skip_old_parameters (self);
    pf_surface_builder_add_vertex (self->builder, position);
  }
  return pf_cursor_check (&self->file, error);
}

/* Reads the counts that open a section, and returns the first: in version 2 of its items, and later
 * of its blocks. */
static gint64
begin_section (Reader *self)
{
  if (self->version < 40) {
    gint64 n = read_int (self);

    pf_cursor_read_line (&self->file);
    self->file.encoding = self->encoding;
    return n;
  }
  self->file.encoding = self->encoding;

  gint64 n_blocks = read_size (self);
  pf_cursor_skip (&self->file, self->size_type, self->version > 40 ? 3 : 1);
  return n_blocks;
}

static gboolean
read_nodes (Reader *self, GError **error)
{
  gint64 n = begin_section (self);

  if (self->version < 40)
    return read_node_block (self, n, 0, error);
  for (gint64 block = 0; block < n; block++) {
    gint64 first = read_int (self);
    gint64 second = read_int (self);
    gint64 dimension = self->version > 40 ? first : second;
    gint64 n_parameters = read_int (self) != 0 ? dimension : 0;

    if (!read_node_block (self, read_size (self), n_parameters, error))
      return FALSE;
  }
  return pf_cursor_check (&self->file, error);
}

/* Reads an element from its first node on. */
static gboolean
read_element (Reader *self, gint64 number, GError **error)
{
  ElementType type = { PF_ELEMENT_UNKNOWN, 0 };
  int corners[MAX_CORNERS] = { 0 };

  if (number >= 0 && number < (gint64) G_N_ELEMENTS (element_types))
    type = element_types[number];

  int n = MIN (type.n_nodes, MAX_CORNERS);
  for (int k = 0; k < n; k++)
    corners[k] = GPOINTER_TO_INT (g_hash_table_lookup (self->vertices, read_tag (self))) - 1;
  pf_cursor_skip (&self->file, self->tag_type, type.n_nodes - n);
  if (!pf_cursor_check (&self->file, error))
    return FALSE;

  /* Version 2 repeats an element for each physical group that it is in. */
  gboolean repeats =
    n > 0 && number == self->last_type && memcmp (corners, self->last_corners, sizeof corners) == 0;
  self->last_type = number;
  memcpy (self->last_corners, corners, sizeof corners);
  return repeats || pf_elements_add (self->cells, type.shape, corners, n, error);
}

/* n elements of one type, each after its own tag and @n_tags others. */
static gboolean
read_element_block (Reader *self, gint64 type, gint64 n, gint64 n_tags, GError **error)
{
  for (gint64 i = 0; i < n; i++) {
    pf_cursor_skip (&self->file, self->tag_type, 1 + n_tags);
    if (!read_element (self, type, error))
      return FALSE;
  }
  return pf_cursor_check (&self->file, error);
}

static gboolean
read_old_elements (Reader *self, gint64 n, GError **error)
{
  while (n > 0) {
    gint64 first = read_int (self);
    gint64 second = read_int (self);
    gint64 n_tags = read_int (self);

    /* As text, those were an element's tag and type; in binary, a block's type and count. */
    if (self->encoding == PF_ENCODING_TEXT) {
      pf_cursor_skip (&self->file, PF_SCALAR_INT32, n_tags);
      if (!read_element (self, second, error))
        return FALSE;
      n--;
    } else {
      if (!read_element_block (self, first, second, n_tags, error))
        return FALSE;
      n -= MAX (second, 1);
    }
  }
  return pf_cursor_check (&self->file, error);
}

static gboolean
read_elements (Reader *self, GError **error)
{
  gint64 n = begin_section (self);

  if (self->version < 40)
    return read_old_elements (self, n, error);
  for (gint64 block = 0; block < n; block++) {
    pf_cursor_skip (&self->file, PF_SCALAR_INT32, 2);

    gint64 type = read_int (self);
    if (!read_element_block (self, type, read_size (self), 0, error))
      return FALSE;
  }
  return pf_cursor_check (&self->file, error);
}

static gboolean
read_format (Reader *self, GError **error)
{
  PfCursor line = pf_cursor_read_line (&self->file);
  double values[3]; /* the version, whether it is binary, and the bytes in a size */

  pf_cursor_read_all (&line, PF_SCALAR_FLOAT64, values, 3);
  if (!pf_cursor_check (&line, error))
    return FALSE;
  if (!(values[0] >= 2 && values[0] < 5))
    return pf_fail (error, PF_ERROR_FORMAT,
                    _ ("Only versions 2 and 4 of Gmsh’s format can be read."));

  self->version = (int) (10 * values[0] + 0.5);
  self->size_type = values[2] == 4 ? PF_SCALAR_UINT32 : PF_SCALAR_UINT64;
  self->tag_type = self->version > 40 ? self->size_type : PF_SCALAR_INT32;
  /* A binary 1 follows, which shows the byte order. */
  if (values[1] != 0)
    self->encoding = self->file.at < self->file.end && *self->file.at == 1
                       ? PF_ENCODING_LITTLE_ENDIAN
                       : PF_ENCODING_BIG_ENDIAN;
  return TRUE;
}

static gboolean
read_section (Reader *self, GError **error)
{
  PfCursor line = pf_cursor_read_line (&self->file);
  PfCursor name = pf_cursor_read_word (&line);
  gboolean has_format = self->version > 0;

  if (pf_cursor_is (&name, "$MeshFormat") && !read_format (self, error))
    return FALSE;
  self->old_parametric = pf_cursor_is (&name, "$ParametricNodes");
  if (has_format && (pf_cursor_is (&name, "$Nodes") || self->old_parametric) &&
      !read_nodes (self, error))
    return FALSE;
  if (has_format && pf_cursor_is (&name, "$Elements") && !read_elements (self, error))
    return FALSE;

  const char *rest = self->file.at;
  self->file.encoding = PF_ENCODING_TEXT;
  if (!pf_cursor_find (&self->file, "$End"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("A section has no end: the file is cut short."));
  if (pf_space_is_ras (rest, self->file.at - rest))
    pf_surface_builder_set_ras (self->builder);
  pf_cursor_read_line (&self->file);
  return TRUE;
}

gboolean
pf_gmsh_read (PfCursor file, G_GNUC_UNUSED const char *path, PfSurfaceBuilder *builder,
              GError **error)
{
  g_autoptr (PfElements) cells = pf_elements_new (builder);
  g_autoptr (GHashTable) vertices = g_hash_table_new (NULL, NULL);
  Reader self = { .builder = builder, .cells = cells, .file = file, .vertices = vertices };

  if (!pf_cursor_find (&file, "$MeshFormat"))
    return pf_fail (error, PF_ERROR_FORMAT, _ ("This is not a Gmsh mesh of version 2 or 4."));
  while (pf_cursor_find (&self.file, "$"))
    if (!read_section (&self, error))
      return FALSE;
  pf_elements_finish (cells);
  return TRUE;
}
