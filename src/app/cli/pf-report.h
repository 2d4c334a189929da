/* What report.json says of a fitted organ. */
#pragma once

#include <json-glib/json-glib.h>

#include "core/project/pf-project.h"

JsonObject *pf_report_new (const PfOrgan *organ);

/* The figures of a report on one line. */
char *pf_report_summarise (JsonObject *report);
