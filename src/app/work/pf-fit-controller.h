/* Decides when a workspace's organs are fitted, shows the iterates, and enters the results in the
 * history. One fit runs at a time; an edit that comes during it supersedes it.
 *
 * A fit that the user asked for is a step of undo. A live fit becomes part of the edit that caused
 * it, so that one undo takes back both.
 *
 * Signals:
 *   "changed"                              a fit or meshing began, advanced or ended
 *   "failed" (const char *, const char *)  a heading and the cause */
#pragma once

#include "app/pf-workspace.h"
#include "app/work/pf-fit-run.h"
#include "app/work/pf-replay.h"

#define PF_TYPE_FIT_CONTROLLER (pf_fit_controller_get_type ())
G_DECLARE_FINAL_TYPE (PfFitController, pf_fit_controller, PF, FIT_CONTROLLER, GObject)

typedef struct {
  gboolean running;
  PfRunKind kind;
  double fraction; /* of the running fit */
  guint n_shown;   /* iterates that the running or last fit has shown */
} PfFitActivity;

/* Follows the keys live-fit and threads of @settings. */
PfFitController *pf_fit_controller_new (PfWorkspace *workspace, GSettings *settings);

/* Starts a fit of the active organ, or of all, in place of any that runs. */
void pf_fit_controller_request (PfFitController *self, PfRunKind kind);

/* Ends the fit, and keeps the best iterate so far as its result. */
void pf_fit_controller_stop (PfFitController *self);

PfFitActivity pf_fit_controller_get_activity (PfFitController *self);
PfMeshing pf_fit_controller_get_meshing (PfFitController *self, const PfOrgan *organ);
PfReplay *pf_fit_controller_get_replay (PfFitController *self);
