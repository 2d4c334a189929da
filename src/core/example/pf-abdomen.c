/* The anatomy of the example's patient. */
#include "core/example/pf-abdomen.h"

#include "core/math/pf-vec3.h"

#define BLOOD 205
#define VEIN 150
#define LIVER 108
#define MARROW 190
#define CORTEX 620 /* of bone */

#define VERTEBRA_PITCH 35

static const PfBlob organs[] = {
  /* The liver's lobes, its veins, and the gallbladder */
  { { -80, -6, 70 }, { 0 }, { 70, 92, 74 }, LIVER, 0, 0 },
  { { -118, -4, 30 }, { 0 }, { 36, 70, 72 }, LIVER, 0, 0 },
  { { -14, -54, 76 }, { 0 }, { 78, 38, 44 }, LIVER, 0, 0 },
  { { -14, -22, 22 }, { -34, 0, 30 }, { 6, 6, 6 }, VEIN + 20, 0, 0 },
  { { -48, -22, 52 }, { -38, 12, 4 }, { 5, 5, 5 }, VEIN + 20, 0, 0 },
  { { -86, -10, 56 }, { -22, 36, 14 }, { 3, 3, 3 }, VEIN + 15, 0, 0 },
  { { -86, -10, 56 }, { -26, -30, 22 }, { 3, 3, 3 }, VEIN + 15, 0, 0 },
  { { -86, -10, 56 }, { -36, 4, -56 }, { 2.5, 2.5, 2.5 }, VEIN + 15, 0, 0 },
  { { -48, -22, 52 }, { 24, -36, 26 }, { 3.5, 3.5, 3.5 }, VEIN + 15, 0, 0 },
  { { -40, 2, 100 }, { -62, -42, -70 }, { 2.5, 2.5, 2.5 }, VEIN + 10, 0, 0 },
  { { -44, 14, 104 }, { -72, 18, -58 }, { 2.5, 2.5, 2.5 }, VEIN + 10, 0, 0 },
  { { -62, -44, 24 }, { -12, -18, -16 }, { 13, 14, 14 }, 12, 1.5, 70 },
  /* The spleen, the stomach with its gas, and the pancreas */
  { { 114, 40, 66 }, { -22, 26, 6 }, { 26, 30, 50 }, 124, 0, 0 },
  { { 74, -24, 78 }, { -30, -30, -50 }, { 32, 27, 28 }, 22, 4, 88 },
  { { 66, -44, 70 }, { -14, -14, -24 }, { 17, 7, 13 }, -900, 0, 0 },
  { { -14, -26, -2 }, { 20, -8, 20 }, { 14, 12, 15 }, 96, 0, 0 },
  { { 8, -32, 20 }, { 64, 36, 16 }, { 11, 10, 11 }, 96, 0, 0 },
  /* The duodenum, and the colon with its gas */
  { { -42, -16, 4 }, { 4, 2, -44 }, { 10, 10, 10 }, 35, 3, 105 },
  { { -104, -12, -110 }, { 8, -26, 62 }, { 21, 20, 20 }, -10, 2.5, 72 },
  { { -102, -24, -96 }, { 6, -22, 46 }, { 11, 6, 9 }, -850, 0, 0 },
  { { -94, -42, -44 }, { 46, -24, 18 }, { 16, 14, 15 }, -10, 2.5, 72 },
  { { -48, -66, -26 }, { 44, -4, 12 }, { 15, 14, 15 }, -10, 2.5, 72 },
  { { -52, -71, -26 }, { 40, -4, 11 }, { 9, 5, 8 }, -800, 0, 0 },
  { { 118, 8, -110 }, { 2, -14, 120 }, { 13, 14, 13 }, 0, 2.5, 72 },
  { { 118, 2, -60 }, { 1, -6, 44 }, { 6, 4, 7 }, -800, 0, 0 },
  /* The vessels of the mesentery */
  { { 8, -22, 6 }, { 4, -12, -110 }, { 3.2, 3.2, 3.2 }, BLOOD, 0, 0 },
  { { -4, -30, -12 }, { 2, -8, -90 }, { 4.5, 4.5, 4.5 }, VEIN, 0, 0 },
};

static const PfBlob large_vessels[] = {
  { { -24, 4, -120 }, { -4, -2, 240 }, { 13, 9, 9 }, VEIN - 10, 0, 0 },
  { { -26, 4, -4 }, { -32, 24, -8 }, { 4, 4, 4 }, VEIN, 0, 0 },
  { { -20, -4, 2 }, { 34, -10, 0 }, { 3.5, 3.5, 3.5 }, VEIN, 0, 0 },
  { { 14, -14, 2 }, { 48, 42, 2 }, { 3.5, 3.5, 3.5 }, VEIN, 0, 0 },
  { { 6, 10, 6 }, { -38, 8, -6 }, { 2.4, 2.4, 2.4 }, BLOOD, 0, 0 },
  { { -32, 18, 0 }, { -28, 16, -8 }, { 2.4, 2.4, 2.4 }, BLOOD, 0, 0 },
  { { 12, 6, 8 }, { 50, 28, 2 }, { 2.4, 2.4, 2.4 }, BLOOD, 0, 0 },
  { { 8, 0, -120 }, { 3, 8, 240 }, { 10, 10, 10 }, BLOOD, 0, 0 },
};

/* On the left side: the psoas, the quadratus, the muscles of the back, and the rectus. */
static const PfBlob paired_muscles[] = {
  { { 36, 40, -110 }, { -14, 6, 70 }, { 18, 19, 90 }, PF_HU_MUSCLE, 0, 0 },
  { { 70, 74, -110 }, { -14, 4, 90 }, { 24, 8, 70 }, PF_HU_MUSCLE, 0, 0 },
  { { 44, 90, -120 }, { -4, 2, 240 }, { 25, 16, 16 }, PF_HU_MUSCLE, 1.2, -40 },
  { { 16, 88, -120 }, { 0, 2, 240 }, { 15, 18, 18 }, PF_HU_MUSCLE - 4, 1.2, -30 },
  { { 32, -90, -120 }, { 2, -5, 240 }, { 29, 7, 8 }, PF_HU_MUSCLE, 0, 0 },
};

/* A vertebra at the height 0: its arch, spinous process, transverse process and facet. */
static const PfBlob paired_bones[] = {
  { { 13, 50, 3 }, { 0, 18, -2 }, { 4, 4, 7 }, MARROW + 90, 1.6, CORTEX },
  { { 13, 68, -1 }, { -13, 9, -6 }, { 4, 4, 9 }, MARROW + 90, 1.6, CORTEX },
  { { 0, 79, -8 }, { 0, 20, -5 }, { 3.2, 4, 9 }, MARROW + 90, 1.6, CORTEX },
  { { 16, 64, 2 }, { 22, 5, 1 }, { 4, 3, 4.5 }, MARROW + 90, 1.4, CORTEX },
  { { 16, 71, 8 }, { -1, 1, 12 }, { 5, 5, 6 }, MARROW + 120, 1.6, CORTEX },
};

void
pf_abdomen_get_cavity (double z, double radii[2])
{
  double waist = 1 / (1 + (z + 50) * (z + 50) / 6000);

  radii[0] = 144 - 9 * waist;
  radii[1] = 96 - 5 * waist;
}

static void
add_pair (GArray *blobs, PfBlob blob)
{
  g_array_append_val (blobs, blob);
  blob.center[0] *= -1;
  blob.sweep[0] *= -1;
  g_array_append_val (blobs, blob);
}

/* Extends a chain of blobs from the end of the last one to @point. */
static void
extend (PfBlob *link, const double point[3])
{
  pf_vec3_add (link->center, link->sweep, link->center);
  pf_vec3_sub (point, link->center, link->sweep);
}

/* The wall of the whole tube comes first, so that it does not cross the inside at each joint. */
static void
add_small_bowel (GArray *blobs, double radius, double value)
{
  PfBlob link = { .radii = { radius, radius, radius }, .value = value };

  for (int i = 0; i <= 230; i++) {
    double t = 0.27 * i;

    extend (&link, (double[]){ 52 - 0.7 * t + 42 * sin (0.43 * t) + 14 * sin (1.3 * t),
                               -44 + 24 * cos (0.83 * t), -2 - 1.35 * t + 20 * sin (1.1 * t + 1) });
    if (i > 0)
      g_array_append_val (blobs, link);
  }
}

/* It follows the wall of the body from the spine, forward and down, through @angle. */
static void
add_ribs (GArray *blobs, double height, double angle)
{
  PfBlob link = { .radii = { 3.6, 3.6, 6.5 }, .value = CORTEX - 120 };

  for (int i = 0; 0.14 * i < angle; i++) {
    double turn = 0.2 + 0.14 * i, z = height - 46 * turn, cavity[2];
    double inset = 24 * exp (-7 * turn * turn); /* it starts at the vertebra */
    double out = 1 / pf_abdomen_measure_radius (sin (turn), cos (turn));

    pf_abdomen_get_cavity (z, cavity);
    extend (&link, (double[]){ (cavity[0] + 6) * out * sin (turn),
                               (cavity[1] + 6 - inset) * out * cos (turn), z });
    if (i > 0)
      add_pair (blobs, link);
  }
}

static void
add_spine (GArray *blobs)
{
  PfBlob discs = { { 0, 37, -120 }, { 0, 0, 240 }, { 22, 17, 17 }, 84, 0, 0 };
  PfBlob canal = { { 0, 63, -120 }, { 0, 0, 240 }, { 9, 8, 8 }, 22, 0, 0 };

  g_array_append_val (blobs, discs);
  g_array_append_val (blobs, canal);
  for (int level = -3; level <= 3; level++) {
    double z = VERTEBRA_PITCH * level - 8;
    PfBlob body = { { 0, 37, z - 10.5 }, { 0, 0, 21 }, { 22, 17, 3.5 }, MARROW, 1.5, CORTEX };

    g_array_append_val (blobs, body);
    for (gsize i = 0; i < G_N_ELEMENTS (paired_bones); i++) {
      PfBlob bone = paired_bones[i];

      bone.center[2] += z;
      add_pair (blobs, bone);
    }
  }
  for (int rib = 0; rib < 5; rib++)
    add_ribs (blobs, 66 + 29 * rib, 1.0 + 0.36 * rib);
}

GArray *
pf_abdomen_list_blobs (PfAbdomenLayer layer)
{
  GArray *blobs = g_array_new (FALSE, FALSE, sizeof (PfBlob));

  if (layer == PF_LAYER_ORGANS) {
    add_small_bowel (blobs, 10, 104);
    add_small_bowel (blobs, 6.5, 36);
    return g_array_append_vals (blobs, organs, G_N_ELEMENTS (organs));
  }
  for (gsize i = 0; i < G_N_ELEMENTS (paired_muscles); i++)
    add_pair (blobs, paired_muscles[i]);
  add_spine (blobs);
  return g_array_append_vals (blobs, large_vessels, G_N_ELEMENTS (large_vessels));
}
