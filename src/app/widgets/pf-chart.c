/* A small plot of one or two series. */
#include "app/widgets/pf-chart.h"

#include <math.h>

#define HEIGHT 132
#define N_BINS 24
#define LEFT 40 /* pixels for the labels of the upright axis */
#define RIGHT 12
#define TOP 22    /* for the legend */
#define BOTTOM 18 /* for the labels of the level axis */
#define LOWEST_VALUE 1e-3

enum {
  OTHER, /* drawn first */
  CHIEF,
  N_SERIES,
};

struct _PfChart {
  GtkWidget parent_instance;

  gboolean bars;
  GArray *heights[N_SERIES]; /* double: counts, or the logarithms of the values */
  char *names[N_SERIES];
  double x_range[2], y_range[2];
};

/* What one drawing needs. */
typedef struct {
  PfChart *chart;
  cairo_t *cr;
  double width, height; /* of the area between the axes */
  GdkRGBA ink;
  GdkRGBA colors[N_SERIES];
} Canvas;

G_DEFINE_FINAL_TYPE (PfChart, pf_chart, GTK_TYPE_WIDGET)

/* The least of 1, 2 or 5 times a power of ten that is at least @value. */
static double
round_up (double value)
{
  double unit = pow (10, floor (log10 (value)));

  return unit * (value <= unit ? 1 : value <= 2 * unit ? 2 : value <= 5 * unit ? 5 : 10);
}

static double
to_y (const Canvas *canvas, double height)
{
  const double *range = canvas->chart->y_range;

  return TOP + canvas->height * (range[1] - height) / (range[1] - range[0]);
}

static void
set_color (const Canvas *canvas, const GdkRGBA *color, double opacity)
{
  cairo_set_source_rgba (canvas->cr, color->red, color->green, color->blue, color->alpha * opacity);
}

/* @anchor is 0 to start at x, and 1 to end there. Returns the width. */
static double
draw_text (const Canvas *canvas, const char *text, double x, double y, double anchor)
{
  g_autoptr (PangoLayout) layout =
    gtk_widget_create_pango_layout (GTK_WIDGET (canvas->chart), text);
  int width, height;

  pango_layout_get_pixel_size (layout, &width, &height);
  set_color (canvas, &canvas->ink, 0.7);
  cairo_move_to (canvas->cr, x - anchor * width, y - height / 2.0);
  pango_cairo_show_layout (canvas->cr, layout);
  return width;
}

static void
draw_number (const Canvas *canvas, double number, double x, double y, double anchor)
{
  g_autofree char *text = g_strdup_printf ("%g", number);

  draw_text (canvas, text, x, y, anchor);
}

static void
draw_axes (const Canvas *canvas)
{
  const PfChart *self = canvas->chart;
  int n_rows = self->bars ? 1 : (int) (self->y_range[1] - self->y_range[0]);
  int n_columns = self->bars ? 2 : 1;

  for (int i = 0; i <= n_rows; i++) {
    double height = self->y_range[0] + (self->y_range[1] - self->y_range[0]) * i / n_rows;
    double y = floor (to_y (canvas, height));

    set_color (canvas, &canvas->ink, 0.15);
    cairo_rectangle (canvas->cr, LEFT, y, canvas->width, 1);
    cairo_fill (canvas->cr);
    draw_number (canvas, self->bars ? height : pow (10, height), LEFT - 5, y, 1);
  }
  for (int i = 0; i <= n_columns; i++) {
    double part = (double) i / n_columns;

    draw_number (canvas, self->x_range[0] + part * (self->x_range[1] - self->x_range[0]),
                 LEFT + part * canvas->width, TOP + canvas->height + BOTTOM / 2.0 + 2, 0.5);
  }
}

static void
draw_legend (const Canvas *canvas)
{
  double x = LEFT + canvas->width;

  for (int series = CHIEF; series >= OTHER; series--) {
    if (canvas->chart->names[series] == NULL)
      continue;
    x -= draw_text (canvas, canvas->chart->names[series], x, 8, 1) + 8;
    set_color (canvas, &canvas->colors[series], 1);
    cairo_new_path (canvas->cr);
    cairo_arc (canvas->cr, x, 8, 4, 0, 2 * G_PI);
    cairo_fill (canvas->cr);
    x -= 14;
  }
}

static void
draw_bars (const Canvas *canvas, int series)
{
  const GArray *heights = canvas->chart->heights[series];
  gboolean paired = canvas->chart->heights[OTHER]->len > 0;
  double pitch = canvas->width / N_BINS;
  double width = (pitch - 1) / (paired ? 2 : 1);

  for (guint i = 0; i < heights->len; i++) {
    double top = to_y (canvas, g_array_index (heights, double, i));
    double height = TOP + canvas->height - top;

    /* A bin of one among thousands is the one that matters, so it stays visible. */
    if (height > 0)
      cairo_rectangle (canvas->cr, LEFT + i * pitch + (paired ? series * width : 0),
                       TOP + canvas->height, width, -MAX (height, 2));
  }
  cairo_fill (canvas->cr);
}

static void
draw_curve (const Canvas *canvas, int series)
{
  const GArray *heights = canvas->chart->heights[series];
  const double *range = canvas->chart->x_range;

  for (guint i = 0; i < heights->len; i++)
    cairo_line_to (canvas->cr, LEFT + canvas->width * i / (range[1] - range[0]),
                   to_y (canvas, g_array_index (heights, double, i)));
  if (heights->len > 0)
    cairo_rel_line_to (canvas->cr, 0, 0); /* so that a single value is a dot */
  cairo_set_line_width (canvas->cr, 2);
  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap (canvas->cr, CAIRO_LINE_CAP_ROUND);
  cairo_stroke (canvas->cr);
}

static void
pf_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  PfChart *self = PF_CHART (widget);
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  Canvas canvas = { self, .width = width - LEFT - RIGHT, .height = height - TOP - BOTTOM };

  if (self->heights[CHIEF]->len == 0)
    return;
  gtk_style_context_get_color (style, &canvas.ink);
  gtk_style_context_lookup_color (style, "accent_color", &canvas.colors[CHIEF]);
  canvas.colors[OTHER] = canvas.ink;
  canvas.colors[OTHER].alpha *= 0.4F;
  canvas.cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));

  draw_axes (&canvas);
  draw_legend (&canvas);
  for (int series = 0; series < N_SERIES; series++) {
    cairo_new_path (canvas.cr);
    set_color (&canvas, &canvas.colors[series], 1);
    if (self->bars)
      draw_bars (&canvas, series);
    else
      draw_curve (&canvas, series);
  }
  cairo_destroy (canvas.cr);
}

static void
pf_chart_finalize (GObject *object)
{
  PfChart *self = PF_CHART (object);

  for (int series = 0; series < N_SERIES; series++) {
    g_array_unref (self->heights[series]);
    g_free (self->names[series]);
  }
  G_OBJECT_CLASS (pf_chart_parent_class)->finalize (object);
}

static void
pf_chart_class_init (PfChartClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = pf_chart_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = pf_chart_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
pf_chart_init (PfChart *self)
{
  for (int series = 0; series < N_SERIES; series++)
    self->heights[series] = g_array_new (FALSE, TRUE, sizeof (double));
  gtk_widget_set_size_request (GTK_WIDGET (self), -1, HEIGHT);
  gtk_widget_add_css_class (GTK_WIDGET (self), "caption");
}

static void
start_over (PfChart *self, const PfChartSeries *const all[N_SERIES], gboolean bars)
{
  self->bars = bars;
  for (int series = 0; series < N_SERIES; series++) {
    g_array_set_size (self->heights[series], 0);
    g_free (self->names[series]);
    self->names[series] = all[series] != NULL ? g_strdup (all[series]->name) : NULL;
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
pf_chart_show_curves (PfChart *self, const PfChartSeries *chief, const PfChartSeries *other)
{
  const PfChartSeries *const all[] = { [OTHER] = other, [CHIEF] = chief };
  double low = INFINITY, high = -INFINITY;

  start_over (self, all, FALSE);
  for (int series = 0; series < N_SERIES; series++)
    for (guint i = 0; all[series] != NULL && i < all[series]->n; i++) {
      double height = log10 (fmax (all[series]->values[i], LOWEST_VALUE));

      g_array_append_val (self->heights[series], height);
      low = fmin (low, height);
      high = fmax (high, height);
    }
  self->x_range[0] = 1;
  self->x_range[1] = MAX (chief->n, 2);
  self->y_range[0] = floor (low);
  self->y_range[1] = floor (high) + 1;
}

void
pf_chart_show_histograms (PfChart *self, const PfChartSeries *chief, const PfChartSeries *other,
                          double high)
{
  const PfChartSeries *const all[] = { [OTHER] = other, [CHIEF] = chief };
  double fullest = 1, largest = LOWEST_VALUE;

  start_over (self, all, TRUE);
  for (guint i = 0; i < chief->n; i++)
    largest = fmax (largest, chief->values[i]);
  high = high > 0 ? high : round_up (largest);

  for (int series = 0; series < N_SERIES; series++)
    for (guint i = 0; all[series] != NULL && i < all[series]->n; i++) {
      int bin = (int) fmin (fmax (all[series]->values[i] / high * N_BINS, 0), N_BINS - 1);

      g_array_set_size (self->heights[series], N_BINS);
      fullest = fmax (fullest, ++g_array_index (self->heights[series], double, bin));
    }
  self->x_range[0] = self->y_range[0] = 0;
  self->x_range[1] = high;
  self->y_range[1] = round_up (fullest);
}
