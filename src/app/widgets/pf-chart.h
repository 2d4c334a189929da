/* A small plot of one or two series: curves on a logarithmic axis, or histograms. */
#pragma once

#include <gtk/gtk.h>

#define PF_TYPE_CHART (pf_chart_get_type ())
G_DECLARE_FINAL_TYPE (PfChart, pf_chart, PF, CHART, GtkWidget)

typedef struct {
  const char *name; /* for the legend; may be NULL */
  const double *values;
  guint n;
} PfChartSeries;

/* Each value against its number, from 1. @chief stands out, and @other may be NULL. */
void pf_chart_show_curves (PfChart *self, const PfChartSeries *chief, const PfChartSeries *other);

/* How many values fall in each part of the range from 0 to @high, or to a round number above them
 * all where that is 0. */
void pf_chart_show_histograms (PfChart *self, const PfChartSeries *chief,
                               const PfChartSeries *other, double high);
