/* The proxy is what gets filled in place of the template: a closed, even surface that does not
 * cross itself, and follows the skin wherever that leaves room for good tets. */
#pragma once

#include "core/mesh/fill/pf-shell.h"
#include "core/mesh/solid/pf-skin.h"
#include "core/mesh/solid/pf-voxels.h"

typedef struct {
  const PfSkin *skin;
  double size;      /* of edges where the surface is flat */
  double thickness; /* of the thinnest wall, relative to the size */
  double reach;     /* the skin draws vertices from this far, relative to the size */
  GCancellable *cancellable;
} PfProxyPlan;

/* From voxels that are united. Returns NULL once cancelled. */
PfShell *pf_proxy_new (const PfVoxels *voxels, const PfProxyPlan *plan);

/* Remeshes a proxy for a size that has changed a little. */
void pf_proxy_resize (PfShell *shell, const PfProxyPlan *plan);

/* Moves the proxy where it crosses itself. Returns FALSE where some crossing remains. */
gboolean pf_proxy_untangle (PfShell *shell, const PfProxyPlan *plan);
