/* A histogram as SVG, to stand in a web page whose style sheet colours it. */
#pragma once

#include <glib.h>

/* For n > 0 values from 0 up. @label, which is markup, stands under the axis. */
void pf_histogram_append_svg (GString *out, const double *values, int n, const char *label);
