/* Randomness for the example, the same on every machine. */
#include "core/example/pf-noise.h"

#include <math.h>

#define ORIGIN 1000.37 /* keeps lattice coordinates positive */

/* A fixed value between -1 and 1 for each lattice point. */
static double
hash (guint32 x, guint32 y, guint32 z)
{
  guint32 h = x * 0x8da6b343U ^ y * 0xd8163841U ^ z * 0xcb1ab31fU;

  h = (h ^ h >> 15) * 0x2c1b3c6dU;
  h = (h ^ h >> 12) * 0x297a2d39U;
  return h * (2.0 / G_MAXUINT32) - 1;
}

double
pf_noise (const double point[3], double frequency)
{
  double t[3], rows[4];
  guint32 cell[3];

  for (int a = 0; a < 3; a++) {
    double at = point[a] * frequency + ORIGIN, part;

    cell[a] = (guint32) at;
    part = at - cell[a];
    t[a] = part * part * (3 - 2 * part);
  }
  for (int r = 0; r < 4; r++) {
    guint32 y = cell[1] + r % 2, z = cell[2] + r / 2;

    rows[r] = (1 - t[0]) * hash (cell[0], y, z) + t[0] * hash (cell[0] + 1, y, z);
  }
  return (1 - t[2]) * ((1 - t[1]) * rows[0] + t[1] * rows[1]) +
         t[2] * ((1 - t[1]) * rows[2] + t[1] * rows[3]);
}

/* By the Box-Muller transform. */
double
pf_noise_draw_normal (GRand *rand)
{
  double radius = sqrt (-2 * log (1 - g_rand_double (rand)));

  return radius * cos (2 * G_PI * g_rand_double (rand));
}
