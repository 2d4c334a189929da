/* What OpenGL needs of a template that stays the same as it moves. */
#include "render/pf-gl-skin.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "core/pf-limits.h"

#define MAX_IMAGE_SIDE 4096

static GLuint
upload_buffer (GLenum target, const void *data, gsize size)
{
  GLuint buffer;

  glGenBuffers (1, &buffer);
  glBindBuffer (target, buffer);
  glBufferData (target, size, data, GL_STATIC_DRAW);
  return buffer;
}

/* Makes a vertex for each pair of a surface vertex and a UV, and returns them by corner. */
static guint32 *
split_seams (PfGlSkin *self, const PfSurface *surface)
{
  int n_corners = surface->face_starts[surface->n_faces];
  guint32 *by_corner = g_new (guint32, n_corners);
  g_autofree int *latest = g_new0 (int, surface->n_vertices); /* 1 + its last copy */
  g_autofree int *earlier = g_new (int, n_corners);           /* by vertex: the copy before it */
  g_autofree int *uv_indices = g_new (int, n_corners);
  g_autofree float *uvs = g_new0 (float, 2 * n_corners);

  self->sources = g_new (int, n_corners);
  for (int corner = 0; corner < n_corners; corner++) {
    int source = surface->corner_vertices[corner], uv = surface->corner_uvs[corner];
    int vertex = latest[source] - 1;

    while (vertex >= 0 && uv_indices[vertex] != uv)
      vertex = earlier[vertex];
    if (vertex < 0) {
      vertex = self->n_vertices++;
      earlier[vertex] = latest[source] - 1;
      latest[source] = vertex + 1;
      uv_indices[vertex] = uv;
      self->sources[vertex] = source;
      for (int i = 0; uv >= 0 && i < 2; i++)
        uvs[2 * vertex + i] = surface->uvs[2 * uv + i];
    }
    by_corner[corner] = vertex;
  }
  self->sources = g_renew (int, self->sources, self->n_vertices);
  self->uvs = upload_buffer (GL_ARRAY_BUFFER, uvs, 2 * self->n_vertices * sizeof (float));
  return by_corner;
}

static void
limit_image (GdkPixbufLoader *loader, int width, int height, G_GNUC_UNUSED gpointer data)
{
  GLint limit;

  glGetIntegerv (GL_MAX_TEXTURE_SIZE, &limit);
  limit = (double) width * height > PF_MAX_PIXELS ? 0 : MIN (limit, MAX_IMAGE_SIDE);
  gdk_pixbuf_loader_set_size (loader, MIN (width, limit), MIN (height, limit));
}

/* Returns 0 for an image that cannot be read, which leaves the material its plain colour. */
static GLuint
upload_image (GBytes *encoded)
{
  g_autoptr (GdkPixbufLoader) loader = gdk_pixbuf_loader_new ();

  g_signal_connect (loader, "size-prepared", G_CALLBACK (limit_image), NULL);
  gboolean written = gdk_pixbuf_loader_write_bytes (loader, encoded, NULL);
  if (!gdk_pixbuf_loader_close (loader, NULL) || !written ||
      gdk_pixbuf_loader_get_pixbuf (loader) == NULL)
    return 0;

  g_autoptr (GdkPixbuf) image =
    gdk_pixbuf_add_alpha (gdk_pixbuf_loader_get_pixbuf (loader), FALSE, 0, 0, 0);
  GLuint texture = pf_gl_texture_new (GL_TEXTURE_2D, GL_LINEAR);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, gdk_pixbuf_get_width (image),
                gdk_pixbuf_get_height (image), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                gdk_pixbuf_read_pixels (image));
  glGenerateMipmap (GL_TEXTURE_2D);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
  return texture;
}

static PfGlSkinPart *
get_part (PfGlSkin *self, const PfSurface *surface, int triangle)
{
  return &self->parts[1 + surface->face_materials[surface->triangle_faces[triangle]]];
}

static void
sort_triangles (PfGlSkin *self, const PfSurface *surface, const guint32 *by_corner)
{
  g_autofree guint32 *indices = g_new (guint32, 3 * surface->n_triangles);

  self->n_parts = 1 + surface->n_materials;
  self->parts = g_new0 (PfGlSkinPart, self->n_parts);
  for (int t = 0; t < surface->n_triangles; t++)
    get_part (self, surface, t)->count += 3;

  for (int i = 0, first = 0; i < self->n_parts; i++) {
    PfGlSkinPart *part = &self->parts[i];

    part->material = i > 0 ? &surface->materials[i - 1] : NULL;
    if (part->count > 0 && surface->n_uvs > 0 && i > 0 && part->material->image != NULL)
      part->image = upload_image (part->material->image);
    part->first = first;
    first += part->count;
    part->count = 0;
  }

  for (int t = 0; t < surface->n_triangles; t++) {
    PfGlSkinPart *part = get_part (self, surface, t);

    for (int k = 0; k < 3; k++)
      indices[part->first + part->count++] = by_corner[surface->triangle_corners[3 * t + k]];
  }
  self->triangles =
    upload_buffer (GL_ELEMENT_ARRAY_BUFFER, indices, 3 * surface->n_triangles * sizeof (guint32));
}

static void
list_edges (PfGlSkin *self, const PfSurface *surface, const guint32 *by_corner)
{
  g_autofree guint32 *indices = g_new (guint32, 2 * surface->face_starts[surface->n_faces]);

  for (int face = 0; face < surface->n_faces; face++) {
    int first = surface->face_starts[face], end = surface->face_starts[face + 1];

    for (int corner = first; corner < end; corner++) {
      indices[self->n_edge_indices++] = by_corner[corner];
      indices[self->n_edge_indices++] = by_corner[corner + 1 < end ? corner + 1 : first];
    }
  }
  self->edges =
    upload_buffer (GL_ELEMENT_ARRAY_BUFFER, indices, self->n_edge_indices * sizeof (guint32));
}

PfGlSkin *
pf_gl_skin_new (const PfSurface *surface)
{
  PfGlSkin *self = g_new0 (PfGlSkin, 1);
  g_autofree guint32 *by_corner = split_seams (self, surface);

  sort_triangles (self, surface, by_corner);
  list_edges (self, surface, by_corner);
  return self;
}

void
pf_gl_skin_free (PfGlSkin *self)
{
  if (self == NULL)
    return;
  for (int i = 0; i < self->n_parts; i++)
    glDeleteTextures (1, &self->parts[i].image);
  glDeleteBuffers (1, &self->uvs);
  glDeleteBuffers (1, &self->triangles);
  glDeleteBuffers (1, &self->edges);
  g_free (self->sources);
  g_free (self->parts);
  g_free (self);
}
