/* Times what the views do for each edit, move of the pointer and frame, with 200,000 triangles and
 * 5,000 markers. Times are the processor's, summed over threads, and each is also given in units of
 * drawing one slice of the scan with nothing on it.
 *
 *   benchmark-views
 */
#include <epoxy/gl.h>
#include <stdio.h>
#include <time.h>

#include "core/project/pf-open.h"
#include "pf-test-shapes.h"
#include "render/pf-framing.h"
#include "render/pf-offscreen.h"
#include "render/pf-pick.h"
#include "render/pf-renderer.h"

#define RINGS 224
#define N_MARKERS 5000
#define N_RUNS 20
#define WIDTH 640
#define HEIGHT 400

typedef struct {
  PfProject *project;
  PfScene *scene;
  PfRig rig;
  PfRenderer *renderer;
  double unit; /* milliseconds */
} Bench;

static void
update_scene (Bench *self, G_GNUC_UNUSED int run)
{
  const PfProject *project = self->project;
  const PfSceneSource source = {
    .project = project,
    .display = pf_display_default (),
    .organ = project->organs->len > 0 ? pf_project_get_organ (project, 0) : NULL,
  };

  pf_scene_update (self->scene, &source);
}

static PfFrame
page (Bench *self, int run)
{
  double crosshair[3];

  pf_vec3_copy (self->rig.crosshair, crosshair);
  crosshair[2] += run % 2 == 0 ? 1 : -1;
  pf_rig_set_crosshair (&self->rig, crosshair);
  return pf_frame_new (self->scene, &self->rig, PF_VIEW_AXIAL);
}

static void
draw (Bench *self, const PfFrame *frame)
{
  g_free (pf_renderer_dup_pixels (self->renderer, self->scene, frame));
}

static void
draw_slice (Bench *self, int run)
{
  PfFrame frame = page (self, run);

  draw (self, &frame);
}

static void
draw_cues (Bench *self, int run)
{
  PfFrame frame = pf_frame_new (self->scene, &self->rig, PF_VIEW_AXIAL);

  g_snprintf (frame.cues.readout, sizeof frame.cues.readout, "%d HU", run);
  draw (self, &frame);
}

static void
draw_solid (Bench *self, gboolean draft)
{
  pf_camera_orbit (&self->rig.cameras[PF_VIEW_3D], 3, 0);

  PfFrame frame = pf_frame_new (self->scene, &self->rig, PF_VIEW_3D);
  frame.shot.draft = draft;
  draw (self, &frame);
}

static void
draw_draft (Bench *self, G_GNUC_UNUSED int run)
{
  draw_solid (self, TRUE);
}

static void
draw_smooth (Bench *self, G_GNUC_UNUSED int run)
{
  draw_solid (self, FALSE);
}

static void
cut (Bench *self, int run)
{
  PfFrame frame = page (self, run);

  pf_contour_free (
    pf_scene_shape_cut (pf_scene_get_active_figure (self->scene)->shape, &frame.shot.camera));
}

static void
pick (Bench *self, int run)
{
  PfShot shot = pf_frame_new (self->scene, &self->rig, PF_VIEW_3D).shot;
  const double pixel[2] = { WIDTH / 2.0 + run, HEIGHT / 2.0 };
  PfHit hit;

  pf_pick_glyph (self->scene, &shot, pixel, 0);
  pf_pick_figure (self->scene, &shot, pixel, 0, 0, &hit);
}

/* The first run fills the caches, and is shown apart. */
static void
measure (Bench *self, const char *name, void (*work) (Bench *self, int run))
{
  clock_t start = clock ();

  work (self, 0);

  clock_t warm = clock ();
  for (int run = 1; run <= N_RUNS; run++)
    work (self, run);

  double each = 1e3 * (double) (clock () - warm) / CLOCKS_PER_SEC / N_RUNS;
  if (self->unit == 0)
    self->unit = each;
  printf ("%-36s %8.2f %8.2f %10.0f\n", name, each, each / self->unit,
          1e3 * (double) (warm - start) / CLOCKS_PER_SEC);
}

static void
add_organ (Bench *self)
{
  g_autoptr (PfSurface) blob = pf_test_blob_new (RINGS, (const double[3]){ 70, 50, 45 }, 0.3);
  g_autoptr (PfProject) bare = self->project;
  g_autoptr (GArray) markers = pf_points_new ();
  double place[3];

  self->project = pf_project_copy (bare);
  PfOrgan *organ = pf_project_add_organ (self->project, "Organ", blob);
  organ->has_pose = TRUE;
  organ->pose = pf_transform_identity ();
  pf_vec3_copy (self->rig.crosshair, organ->pose.offset);
  for (int i = 0; i < N_MARKERS; i++) {
    pf_transform_apply (&organ->pose, blob->positions + 3 * (i * 7919 % blob->n_vertices), 1,
                        place);
    pf_points_add (markers, PF_POINT_MARKER, NULL, place, NULL);
  }
  pf_project_add_points (self->project, organ->id, markers);
}

static void
run_all (Bench *self)
{
  update_scene (self, 0);
  pf_framing_show_all (&self->rig, self->scene);
  printf ("%s, %d x %d pixels\n%-36s %8s %8s %10s\n", glGetString (GL_RENDERER), WIDTH, HEIGHT, "",
          "ms", "slices", "first, ms");
  measure (self, "Draw a bare slice", draw_slice);

  add_organ (self);
  measure (self, "Update the scene after an edit", update_scene);
  pf_framing_show_all (&self->rig, self->scene);
  measure (self, "Cut a contour", cut);
  measure (self, "Pick a point and the surface in 3D", pick);
  measure (self, "Draw a slice, contour and markers", draw_slice);
  measure (self, "Draw it again for the pointer", draw_cues);
  measure (self, "Draw 3D as a draft", draw_draft);
  measure (self, "Draw 3D smoothly", draw_smooth);
}

int
main (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (PfOffscreen) context = pf_offscreen_new (&error);
  g_autoptr (PfRenderer) renderer = context != NULL ? pf_renderer_new (NULL, &error) : NULL;
  if (renderer == NULL) {
    g_printerr ("%s\n", error->message);
    return 1;
  }

  g_autoptr (PfProject) example = pf_project_new_example ();
  g_autoptr (PfScene) scene = pf_scene_new ();
  Bench bench = { pf_project_new (), scene, pf_rig_default (), renderer, 0 };
  pf_project_set_scan (bench.project, example->scan);
  for (int view = 0; view < PF_N_VIEWS; view++)
    memcpy (bench.rig.cameras[view].size, (const double[2]){ WIDTH, HEIGHT }, 2 * sizeof (double));
  run_all (&bench);
  pf_project_unref (bench.project);
  return 0;
}
