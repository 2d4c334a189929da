/* Draws slices through a scan.
 *
 * The voxels go to a 3D texture in their own type, a few slices with each drawing, so that no frame
 * waits for them all. Until then, and for a scan that no texture can hold, slices are resampled on
 * the processor at the scan's full resolution. */
#pragma once

#include <cglm/cglm.h>

#include "render/pf-camera.h"
#include "render/pf-display.h"
#include "render/pf-programs.h"

typedef struct PfVolume PfVolume;

PfVolume *pf_volume_new (const PfScan *scan);
void pf_volume_free (PfVolume *self);

const PfScan *pf_volume_get_scan (const PfVolume *self);

/* Draws what @plane sees of the scan. @to_clip places it, from the scan's space. */
void pf_volume_draw (PfVolume *self, const PfPrograms *programs, const PfCamera *plane,
                     mat4 to_clip, const PfDisplay *display, double brightness);
