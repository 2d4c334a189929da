/* Pairing landmarks and attachments: one click on the template and one in the scan, in either
 * order. A pair that waits for a half is a point of the project like any other, so several may
 * wait, and they are completed in turn. */
#pragma once

#include "app/views/pf-gesture.h"

void pf_pair_place (PfGesture *gesture, PfPointKind kind);

/* The point that the next click on the template, or in the scan, would complete; or NULL. A
 * selected one comes before the others. */
const PfPoint *pf_pair_find_waiting (const PfScene *scene, PfPointKind kind, gboolean on_template);
