/* Draws slices through a scan. */
#include "render/pf-volume.h"

#define MAX_TEXTURE_BYTES ((gsize) 1 << 30)
#define UPLOAD_BYTES ((gsize) 16 << 20) /* with each drawing */
#define MAX_RESAMPLED 1400              /* pixels along a side */

typedef struct {
  GLenum format, type;
  int bytes;
  double unit;           /* the stored value that a shader sees as 1 */
  const char *extension; /* that OpenGL ES needs for it, or NULL */
} Format;

static const Format formats[] = {
  [PF_VOXEL_UINT8] = { GL_R8, GL_UNSIGNED_BYTE, 1, G_MAXUINT8, NULL },
  [PF_VOXEL_INT8] = { GL_R8_SNORM, GL_BYTE, 1, G_MAXINT8, NULL },
  [PF_VOXEL_UINT16] = { GL_R16, GL_UNSIGNED_SHORT, 2, G_MAXUINT16, "GL_EXT_texture_norm16" },
  [PF_VOXEL_INT16] = { GL_R16_SNORM, GL_SHORT, 2, G_MAXINT16, "GL_EXT_texture_norm16" },
  [PF_VOXEL_FLOAT] = { GL_R32F, GL_FLOAT, 4, 1, "GL_OES_texture_float_linear" },
};

struct PfVolume {
  PfScan *scan;
  GLuint voxels; /* 0 where the scan does not fit */
  int n_uploaded;
  GLuint resampled;
};

static gsize
get_slice_bytes (const PfScan *scan)
{
  return (gsize) scan->size[0] * scan->size[1] * formats[scan->type].bytes;
}

static gboolean
fits_in_texture (const PfScan *scan)
{
  const char *extension = formats[scan->type].extension;
  GLint limit;

  glGetIntegerv (GL_MAX_3D_TEXTURE_SIZE, &limit);
  return scan->size[0] <= limit && scan->size[1] <= limit && scan->size[2] <= limit &&
         get_slice_bytes (scan) * scan->size[2] <= MAX_TEXTURE_BYTES &&
         (epoxy_is_desktop_gl () || extension == NULL || epoxy_has_gl_extension (extension));
}

static GLuint
allocate_voxels (const PfScan *scan)
{
  const Format *format = &formats[scan->type];
  GLuint texture = pf_gl_texture_new (GL_TEXTURE_3D, GL_LINEAR);

  glGetError ();
  glTexImage3D (GL_TEXTURE_3D, 0, format->format, scan->size[0], scan->size[1], scan->size[2], 0,
                GL_RED, format->type, NULL);
  if (glGetError () == GL_NO_ERROR)
    return texture;
  glDeleteTextures (1, &texture);
  return 0;
}

PfVolume *
pf_volume_new (const PfScan *scan)
{
  PfVolume *self = g_new0 (PfVolume, 1);

  self->scan = pf_scan_ref (scan);
  self->resampled = pf_gl_texture_new (GL_TEXTURE_2D, GL_LINEAR);
  if (fits_in_texture (scan))
    self->voxels = allocate_voxels (scan);
  return self;
}

void
pf_volume_free (PfVolume *self)
{
  if (self == NULL)
    return;
  glDeleteTextures (1, &self->voxels);
  glDeleteTextures (1, &self->resampled);
  pf_scan_unref (self->scan);
  g_free (self);
}

const PfScan *
pf_volume_get_scan (const PfVolume *self)
{
  return self->scan;
}

/* Returns whether the texture is whole. */
static gboolean
upload_more (PfVolume *self)
{
  const PfScan *scan = self->scan;
  gsize slice_bytes = get_slice_bytes (scan);
  int n = MIN (scan->size[2] - self->n_uploaded, (int) (1 + UPLOAD_BYTES / slice_bytes));

  if (self->voxels == 0)
    return FALSE;
  glBindTexture (GL_TEXTURE_3D, self->voxels);
  if (n > 0)
    glTexSubImage3D (GL_TEXTURE_3D, 0, 0, 0, self->n_uploaded, scan->size[0], scan->size[1], n,
                     GL_RED, formats[scan->type].type,
                     (const char *) scan->voxels + self->n_uploaded * slice_bytes);
  self->n_uploaded += n;
  return self->n_uploaded == scan->size[2];
}

/* grey = line[0] value + line[1] */
static void
get_grey_line (const PfScan *scan, const PfDisplay *display, double line[2])
{
  double window[2];

  pf_display_get_window (display, scan, window);
  double black = window[scan->inverted ? 1 : 0], white = window[scan->inverted ? 0 : 1];
  line[0] = 1 / (white - black);
  line[1] = -black * line[0];
}

/* The map from the square between -1 and 1 to what the camera sees of its plane. */
static PfTransform
get_rectangle (const PfCamera *plane)
{
  double half_pixel = pf_camera_get_pixel (plane) / 2;
  PfTransform rectangle = { 0 };

  for (int i = 0; i < 3; i++) {
    rectangle.linear[3 * i] = plane->right[i] * plane->size[0] * half_pixel;
    rectangle.linear[3 * i + 1] = plane->up[i] * plane->size[1] * half_pixel;
    rectangle.offset[i] = plane->center[i];
  }
  return rectangle;
}

static void
to_matrix (const PfTransform *transform, mat4 matrix)
{
  glm_mat4_identity (matrix);
  for (int row = 0; row < 3; row++) {
    for (int column = 0; column < 3; column++)
      matrix[column][row] = transform->linear[3 * row + column];
    matrix[3][row] = transform->offset[row];
  }
}

/* Each of these binds its program and texture, and gives the map from the square to the texture. */
static GLuint
use_voxels (PfVolume *self, const PfPrograms *programs, const PfTransform *rectangle,
            const PfDisplay *display, PfTransform *to_texture)
{
  const PfScan *scan = self->scan;
  GLuint program = pf_programs_use (programs, PF_PROGRAM_SLICE);
  PfTransform from_index = { 0 };
  double line[2];

  for (int i = 0; i < 3; i++) {
    from_index.linear[4 * i] = 1.0 / scan->size[i];
    from_index.offset[i] = 0.5 / scan->size[i];
  }
  *to_texture = pf_transform_then (rectangle, &scan->to_index);
  *to_texture = pf_transform_then (to_texture, &from_index);

  get_grey_line (scan, display, line);
  glUniform2f (glGetUniformLocation (program, "window"),
               line[0] * scan->slope * formats[scan->type].unit,
               line[0] * scan->intercept + line[1]);
  pf_gl_set_filter (GL_TEXTURE_3D, display->smooth ? GL_LINEAR : GL_NEAREST);
  return program;
}

static GLuint
use_resampled (PfVolume *self, const PfPrograms *programs, const PfCamera *plane,
               const PfDisplay *display, PfTransform *to_texture)
{
  int width = (int) CLAMP (plane->size[0], 1, MAX_RESAMPLED);
  int height = (int) CLAMP (plane->size[1], 1, MAX_RESAMPLED);
  g_autofree guint8 *texels = g_new0 (guint8, 2 * width * height);
  double line[2], step[3];

  get_grey_line (self->scan, display, line);
  pf_camera_span (plane, plane->size[0] / width, 0, step);
  for (int y = 0; y < height; y++) {
    const double first[2] = { 0.5 * plane->size[0] / width, (y + 0.5) * plane->size[1] / height };
    guint8 *texel = texels + 2 * width * y;
    double place[3];

    pf_camera_unproject (plane, first, place);
    for (int x = 0; x < width; x++, texel += 2) {
      double value =
        (display->smooth ? pf_scan_sample : pf_scan_sample_nearest) (self->scan, place);

      if (!isnan (value)) {
        texel[0] = (guint8) lround (255 * CLAMP (line[0] * value + line[1], 0, 1));
        texel[1] = 255;
      }
      pf_vec3_add (place, step, place);
    }
  }
  glBindTexture (GL_TEXTURE_2D, self->resampled);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RG8, width, height, 0, GL_RG, GL_UNSIGNED_BYTE, texels);
  *to_texture = (PfTransform){ { [0] = 0.5, [4] = -0.5 }, { 0.5, 0.5, 0 } };
  return pf_programs_use (programs, PF_PROGRAM_SLICE_RESAMPLED);
}

void
pf_volume_draw (PfVolume *self, const PfPrograms *programs, const PfCamera *plane, mat4 to_clip,
                const PfDisplay *display, double brightness)
{
  PfTransform rectangle = get_rectangle (plane), to_texture;
  GLuint program = upload_more (self)
                     ? use_voxels (self, programs, &rectangle, display, &to_texture)
                     : use_resampled (self, programs, plane, display, &to_texture);
  mat4 matrix;

  to_matrix (&to_texture, matrix);
  glUniformMatrix4fv (glGetUniformLocation (program, "to_texture"), 1, GL_FALSE, matrix[0]);
  to_matrix (&rectangle, matrix);
  glm_mat4_mul (to_clip, matrix, matrix);
  glUniformMatrix4fv (glGetUniformLocation (program, "to_clip"), 1, GL_FALSE, matrix[0]);
  glUniform1f (glGetUniformLocation (program, "brightness"), brightness);
  glDrawArrays (GL_TRIANGLE_STRIP, 0, 4);
}
