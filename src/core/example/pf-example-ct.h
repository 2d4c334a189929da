/* Paints the example's CT. */
#pragma once

#include "core/example/pf-kidney.h"
#include "core/scan/pf-scan.h"

/* An abdomen that holds these two kidneys. */
PfScan *pf_example_ct_new (const PfKidney kidneys[2]);
