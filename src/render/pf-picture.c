/* Pictures of the views, as PNG. */
#include "render/pf-picture.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "render/pf-framing.h"
#include "render/pf-offscreen.h"

#define GUTTER 2
#define GUTTER_COLOR 0x3a3a40ff
#define LOGICAL_WIDTH 1100 /* a picture of twice this width or more has larger text and lines */

static void
draw_tile (GdkPixbuf *picture, PfRenderer *renderer, const PfScene *scene, const PfRig *rig,
           const PfTile *tile, int scale)
{
  PfFrame frame = pf_frame_new (scene, rig, tile->kind);
  int width = scale * (int) frame.shot.camera.size[0];
  int height = scale * (int) frame.shot.camera.size[1];

  frame.shot.scale = scale;
  pf_frame_add_caption (&frame, scene, rig);

  g_autofree guint8 *pixels = pf_renderer_dup_pixels (renderer, scene, &frame);
  g_autoptr (GdkPixbuf) upside_down = gdk_pixbuf_new_from_data (
    pixels, GDK_COLORSPACE_RGB, TRUE, 8, width, height, 4 * width, NULL, NULL);
  g_autoptr (GdkPixbuf) upright = gdk_pixbuf_flip (upside_down, FALSE);
  gdk_pixbuf_copy_area (upright, 0, 0, width, height, picture, scale * tile->x, scale * tile->y);
}

static GBytes *
draw_tiles (PfRenderer *renderer, const PfScene *scene, const PfRig *rig, const PfTile *tiles,
            int n, int scale, const int size[2], GError **error)
{
  g_autoptr (GdkPixbuf) picture = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, size[0], size[1]);
  char *png;
  gsize length;

  gdk_pixbuf_fill (picture, GUTTER_COLOR);
  for (int i = 0; i < n; i++)
    draw_tile (picture, renderer, scene, rig, &tiles[i], scale);
  if (!gdk_pixbuf_save_to_buffer (picture, &png, &length, "png", error, NULL))
    return NULL;
  return g_bytes_new_take (png, length);
}

GBytes *
pf_picture_draw (PfRenderer *renderer, const PfScene *scene, const PfRig *rig, const PfTile *tiles,
                 int n, int scale, GError **error)
{
  int size[2] = { 1, 1 };

  for (int i = 0; i < n; i++) {
    const PfCamera *camera = &rig->cameras[tiles[i].kind];

    size[0] = MAX (size[0], scale * (tiles[i].x + (int) camera->size[0]));
    size[1] = MAX (size[1], scale * (tiles[i].y + (int) camera->size[1]));
  }
  return draw_tiles (renderer, scene, rig, tiles, n, scale, size, error);
}

/* Two by two, in the order of the window. */
static void
lay_out (PfRig *rig, int width, int height, PfTile tiles[4])
{
  static const PfViewKind order[4] = { PF_VIEW_AXIAL, PF_VIEW_3D, PF_VIEW_CORONAL,
                                       PF_VIEW_SAGITTAL };
  int left = (width - GUTTER) / 2, top = (height - GUTTER) / 2;

  for (int i = 0; i < 4; i++) {
    tiles[i] = (PfTile){ order[i], i % 2 == 0 ? 0 : left + GUTTER, i < 2 ? 0 : top + GUTTER };
    rig->cameras[order[i]].size[0] = i % 2 == 0 ? left : width - tiles[i].x;
    rig->cameras[order[i]].size[1] = i < 2 ? top : height - tiles[i].y;
  }
}

GBytes *
pf_picture_render (const PfProject *project, const PfDisplay *display, int width, int height,
                   GError **error)
{
  g_autoptr (PfOffscreen) context = pf_offscreen_new (error);
  if (context == NULL)
    return NULL;
  g_autoptr (PfRenderer) renderer = pf_renderer_new (NULL, error);
  if (renderer == NULL)
    return NULL;

  g_autoptr (PfScene) scene = pf_scene_new ();
  g_autoptr (PfOverlapMarks) overlaps = pf_overlap_marks_new (project);
  PfSceneSource source = {
    .overlaps = overlaps,
    .project = project,
    .display = display != NULL ? *display : pf_display_default (),
    .organ = project->organs->len == 1 ? pf_project_get_organ (project, 0) : NULL,
  };
  pf_scene_update (scene, &source);

  int scale = MAX (width / LOGICAL_WIDTH, 1);
  PfRig rig = pf_rig_default ();
  PfTile tiles[4];
  lay_out (&rig, width / scale, height / scale, tiles);
  pf_framing_show_all (&rig, scene);
  if (!pf_box_is_empty (&scene->organ_box))
    pf_framing_show_box (&rig, scene, &scene->organ_box);
  return draw_tiles (renderer, scene, &rig, tiles, 4, scale, (int[]){ width, height }, error);
}
