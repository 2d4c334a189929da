/* Paints the example's CT, slice by slice: shapes with soft edges, as a scanner blurs them, and
 * then noise. */
#include "core/example/pf-example-ct.h"

#include "core/example/pf-abdomen.h"
#include "core/example/pf-noise.h"
#include "core/math/pf-vec3.h"

#define COLUMNS 280
#define ROWS 212
#define SLICES 84
#define PIXEL 1.25 /* mm */
#define THICKNESS 2.0
#define EDGE 2.4      /* the width of a blurred edge; mm */
#define NOISE 11      /* its standard deviation; HU */
#define N_DRAWS 32768 /* of noise, which rows take at random offsets */
#define SWAY 2.5      /* how far shapes are bent out of their plain form; mm */

typedef struct {
  double z;
  double sway_x[ROWS], sway_y[COLUMNS];
  float values[ROWS][COLUMNS];
} Slice;

/* The pixels within some bounds. */
typedef struct {
  int first[2], last[2];
} Patch;

static double
get_x (int column)
{
  return PIXEL * (column - (COLUMNS - 1) / 2.0);
}

static double
get_y (int row)
{
  return PIXEL * (row - (ROWS - 1) / 2.0);
}

static Patch
find_patch (const double low[2], const double high[2])
{
  return (Patch){ { MAX (0, (int) ((low[0] - get_x (0)) / PIXEL)),
                    MAX (0, (int) ((low[1] - get_y (0)) / PIXEL)) },
                  { MIN (COLUMNS - 1, (int) ((high[0] - get_x (0)) / PIXEL)),
                    MIN (ROWS - 1, (int) ((high[1] - get_y (0)) / PIXEL)) } };
}

/* The share of a voxel that a shape covers, by the distance outside it. */
static inline double
cover (double distance)
{
  double t = CLAMP (0.5 - distance / EDGE, 0, 1);

  return t * t * (3 - 2 * t);
}

static inline void
paint (float *pixel, double value, double distance)
{
  *pixel += cover (distance) * (value - *pixel);
}

/* Roughly how far a point lies outside a blob. Both vectors are in units of the blob's radii. */
static inline double
measure_blob (const double scale[3], const double sweep[3], double offset[3])
{
  double along = pf_vec3_dot (offset, sweep) / (pf_vec3_dot (sweep, sweep) + 1e-9), slope[3];

  pf_vec3_add_scaled (offset, -CLAMP (along, 0, 1), sweep, offset);
  for (int a = 0; a < 3; a++)
    slope[a] = offset[a] * scale[a];

  double length = pf_vec3_length (offset) + 1e-9;
  return (length - 1) * length / (pf_vec3_length (slope) + 1e-12);
}

static void
paint_blob (Slice *slice, const PfBlob *blob)
{
  double low[3], high[3], scale[3], sweep[3];

  for (int a = 0; a < 3; a++) {
    double reach = blob->radii[a] + EDGE + (a < 2 ? SWAY : 0);

    low[a] = blob->center[a] + MIN (blob->sweep[a], 0) - reach;
    high[a] = blob->center[a] + MAX (blob->sweep[a], 0) + reach;
    scale[a] = 1 / blob->radii[a];
    sweep[a] = blob->sweep[a] * scale[a];
  }
  if (slice->z < low[2] || slice->z > high[2])
    return;

  Patch patch = find_patch (low, high);
  for (int j = patch.first[1]; j <= patch.last[1]; j++) {
    for (int i = patch.first[0]; i <= patch.last[0]; i++) {
      double offset[3] = { (get_x (i) + slice->sway_x[j] - blob->center[0]) * scale[0],
                           (get_y (j) + slice->sway_y[i] - blob->center[1]) * scale[1],
                           (slice->z - blob->center[2]) * scale[2] };
      double distance = measure_blob (scale, sweep, offset);

      if (distance > EDGE / 2)
        continue;
      if (blob->wall > 0)
        paint (&slice->values[j][i], blob->wall_value, distance);
      paint (&slice->values[j][i], blob->value, distance + blob->wall);
    }
  }
}

static void
paint_blobs (Slice *slice, const GArray *blobs)
{
  for (guint b = 0; b < blobs->len; b++)
    paint_blob (slice, &g_array_index (blobs, PfBlob, b));
}

/* A bright cortex, darker pyramids, and the fat and the pelvis of the sinus. */
static double
get_kidney_value (const double in_ball[3], double depth)
{
  double sinus[3] = { (in_ball[0] - 0.5) / 0.65, in_ball[1] / 0.3, in_ball[2] / 0.5 };
  double direction[3] = { in_ball[0] - 0.2, in_ball[1], 1.7 * in_ball[2] };
  double off_sinus = 9 * (pf_vec3_length (sinus) - 1 + 0.3 * pf_noise (in_ball, 6));
  float value = 188;

  pf_vec3_normalize (direction);
  double lobes = cos (5 * direction[0]) + cos (5 * direction[1] + 1) + cos (6 * direction[2]);
  paint (&value, 118, 0.6 * MAX (5.5 - depth, 5 * (0.35 - fabs (lobes))));
  paint (&value, -55, off_sinus);
  paint (&value, 25, off_sinus + 5);
  return value;
}

static void
paint_kidney (Slice *slice, const PfKidney *kidney)
{
  const double *center = kidney->pose.offset, capsule = 2.5;
  double reach = 1.9 * kidney->radii[0];
  PfTransform inverse = pf_transform_invert (&kidney->pose);
  Patch patch = find_patch ((double[]){ center[0] - reach, center[1] - reach },
                            (double[]){ center[0] + reach, center[1] + reach });

  if (fabs (slice->z - center[2]) > 1.25 * kidney->radii[2])
    return;
  for (int j = patch.first[1]; j <= patch.last[1]; j++) {
    for (int i = patch.first[0]; i <= patch.last[0]; i++) {
      double point[3] = { get_x (i), get_y (j), slice->z }, in_ball[3];
      double distance = pf_kidney_locate (kidney, &inverse, point, in_ball);

      /* The fat around it thins out toward the upper pole, which touches the liver. */
      paint (&slice->values[j][i], PF_HU_FAT, distance - capsule * (1 - 1.3 * in_ball[2]));
      if (distance < EDGE)
        paint (&slice->values[j][i], get_kidney_value (in_ball, -distance), distance);
    }
  }
}

/* From the cavity outward: two sheets of muscle, fat, skin and air. */
static void
paint_wall (Slice *slice)
{
  double cavity[2];

  pf_abdomen_get_cavity (slice->z, cavity);
  for (int j = 0; j < ROWS; j++) {
    for (int i = 0; i < COLUMNS; i++) {
      double x = (get_x (i) + 0.5 * slice->sway_x[j]) / cavity[0];
      double y = (get_y (j) + 0.5 * slice->sway_y[i]) / cavity[1];
      double radius = pf_abdomen_measure_radius (x, y);
      float *pixel = &slice->values[j][i];

      if (radius < 0.96)
        continue;
      double side = x * x / (x * x + y * y);
      double out = (radius - 1) * (cavity[1] + side * (cavity[0] - cavity[1]));
      double muscle = 2.5 + 11 * side, skin = 27 + 3 * y;

      paint (pixel, PF_HU_MUSCLE, -out);
      paint (pixel, PF_HU_FAT, fabs (out - 0.45 * muscle) + 0.3);
      paint (pixel, PF_HU_FAT - 8, muscle - out);
      paint (pixel, 30, skin - 2 - out);
      paint (pixel, PF_HU_AIR, skin - out);
    }
  }
}

static void
begin_slice (Slice *slice, double z)
{
  slice->z = z;
  for (int j = 0; j < ROWS; j++)
    slice->sway_x[j] = SWAY * pf_noise ((double[]){ 0, get_y (j), z }, 1 / 30.0);
  for (int i = 0; i < COLUMNS; i++)
    slice->sway_y[i] = SWAY * pf_noise ((double[]){ get_x (i), 200, z }, 1 / 30.0);
  for (int j = 0; j < ROWS; j++)
    for (int i = 0; i < COLUMNS; i++)
      slice->values[j][i] = PF_HU_FAT;
}

/* Each pixel shares draws with its neighbours, which gives the grain of a reconstruction. */
static void
store_with_noise (const Slice *slice, const float *draws, guint32 seed, gint16 *out)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  const float *above = draws;

  for (int j = 0; j < ROWS; j++) {
    const float *row = draws + g_rand_int_range (rand, 0, N_DRAWS - COLUMNS - 1);

    for (int i = 0; i < COLUMNS; i++) {
      float grain = 0.8F * row[i] + 0.42F * (row[i + 1] + above[i]);

      *out++ = (gint16) lrintf (slice->values[j][i] + NOISE * grain);
    }
    above = row;
  }
}

PfScan *
pf_example_ct_new (const PfKidney kidneys[2])
{
  PfTransform to_lps = { { PIXEL, 0, 0, 0, PIXEL, 0, 0, 0, THICKNESS },
                         { get_x (0), get_y (0), -92 } };
  PfScan *scan = pf_scan_new ((int[]){ COLUMNS, ROWS, SLICES }, PF_VOXEL_INT16, &to_lps, NULL);
  g_autoptr (GArray) organs = pf_abdomen_list_blobs (PF_LAYER_ORGANS);
  g_autoptr (GArray) outside = pf_abdomen_list_blobs (PF_LAYER_OUTSIDE);
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autofree float *draws = g_new (float, N_DRAWS);

  g_assert (scan != NULL);
  for (int i = 0; i < N_DRAWS; i++)
    draws[i] = pf_noise_draw_normal (rand);

#pragma omp parallel for schedule(dynamic)
  for (int k = 0; k < SLICES; k++) {
    g_autofree Slice *slice = g_new (Slice, 1);

    begin_slice (slice, to_lps.offset[2] + THICKNESS * k);
    paint_blobs (slice, organs);
    paint_wall (slice);
    paint_blobs (slice, outside);
    paint_kidney (slice, &kidneys[0]);
    paint_kidney (slice, &kidneys[1]);
    store_with_noise (slice, draws, k, pf_scan_get_slice (scan, k));
  }

  scan->is_ct = TRUE;
  scan->file_window[0] = -160;
  scan->file_window[1] = 280;
  pf_scan_finish (scan);
  return scan;
}
