/* Separates the volumes of a series that visits the same positions more than once, as echoes, time
 * points and contrast phases do. */
#pragma once

#include "core/io/dicom/pf-dicom-image.h"

/* Sorts parallel @images (PfDicomImage) along their normal, and appends a new GPtrArray of them to
 * @volumes for each volume, earliest first. Copies of an image are dropped. Returns FALSE where
 * different images share a position and nothing tells them apart. */
gboolean pf_dicom_separate_repeats (GPtrArray *images, GPtrArray *volumes);
