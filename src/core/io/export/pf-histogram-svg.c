/* Draws a histogram. All coordinates are whole, so the locale cannot touch them. */
#include "core/io/export/pf-histogram-svg.h"

#include <math.h>

#include "core/io/pf-number.h"

#define N_BINS 25
#define BINS_PER_TICK 5
#define BIN_WIDTH 32
#define LEFT 40
#define TOP 24
#define BASE 170 /* where the bars stand */

/* The least of 1, 2 and 5 times a power of ten that is at least @value. */
static double
round_up (double value)
{
  double power = pow (10, floor (log10 (value)));
  double lead = value / power;

  if (lead <= 2)
    return lead <= 1 ? power : 2 * power;
  return lead <= 5 ? 5 * power : 10 * power;
}

static void
append_axis (GString *out, double bin_size, const char *label)
{
  g_string_append_printf (out, "<path d=\"M%d %dh%d\"/>\n", LEFT, BASE, N_BINS * BIN_WIDTH);
  for (int bin = 0; bin <= N_BINS; bin += BINS_PER_TICK) {
    int x = LEFT + bin * BIN_WIDTH;

    g_string_append_printf (out, "<path d=\"M%d %dv6\"/><text x=\"%d\" y=\"%d\">", x, BASE, x,
                            BASE + 22);
    pf_number_append (out, bin * bin_size, 4);
    g_string_append (out, "</text>\n");
  }
  g_string_append_printf (out, "<text x=\"%d\" y=\"%d\">%s</text>\n", LEFT + N_BINS * BIN_WIDTH / 2,
                          BASE + 44, label);
}

void
pf_histogram_append_svg (GString *out, const double *values, int n, const char *label)
{
  int counts[N_BINS] = { 0 };
  double largest = 1e-3;
  int most = 1;

  for (int i = 0; i < n; i++)
    largest = fmax (largest, values[i]);

  double bin_size = round_up (largest / N_BINS);
  for (int i = 0; i < n; i++) {
    int *count = &counts[(int) fmax (0, fmin (values[i] / bin_size, N_BINS - 1))];

    (*count)++;
    most = MAX (most, *count);
  }

  g_string_append_printf (out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n",
                          2 * LEFT + N_BINS * BIN_WIDTH, BASE + 52, label);
  for (int bin = 0; bin < N_BINS; bin++) {
    int height = MAX (2, (BASE - TOP) * counts[bin] / most);
    int x = LEFT + bin * BIN_WIDTH;

    if (counts[bin] > 0)
      g_string_append_printf (out,
                              "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"2\"/>"
                              "<text x=\"%d\" y=\"%d\">%d</text>\n",
                              x + 1, BASE - height, BIN_WIDTH - 2, height, x + BIN_WIDTH / 2,
                              BASE - height - 6, counts[bin]);
  }
  append_axis (out, bin_size, label);
  g_string_append (out, "</svg>\n");
}
