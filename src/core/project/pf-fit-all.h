/* Fits many organs of a project at once, sharing the cores. An organ waits for the bones that its
 * attachments follow. */
#pragma once

#include "core/project/pf-project.h"

/* All zeros fits every organ that is not fixed. The functions may be NULL. They are called on the
 * fitting threads, one at a time. */
typedef struct {
  gboolean only_stale; /* pass over organs whose result is current when their turn comes */
  gboolean refine;     /* first renew the automatic markers from the scan, which must be loaded */
  int threads;         /* 0 for every core */

  /* A new reference to a fitter of this organ's template that is kept elsewhere, or NULL. */
  PfFitter *(*dup_fitter) (const PfOrgan *organ, gpointer data);
  void (*on_iterate) (const PfOrgan *organ, const PfFitResult *iterate, gpointer data);

  /* Has either a result, as pf_project_accept_fit () takes it with @organ, or an error. */
  void (*on_done) (const PfOrgan *organ, const PfFitResult *result, const GError *error,
                   gpointer data);
  gpointer data;
} PfFitAll;

/* Returns the project with its new results. An organ that fails keeps its old one and does not
 * stop the others, so this fails only when cancelled. */
PfProject *pf_project_fit_all (const PfProject *self, const PfFitAll *job,
                               GCancellable *cancellable, GError **error);
