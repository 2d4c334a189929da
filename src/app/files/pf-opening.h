/* The opening of one file, which may pass through several tasks and questions. Each of them holds
 * a reference, and the opener goes on to the next file when the last is dropped. */
#pragma once

#include "app/dialogs/pf-ask.h"
#include "app/dialogs/pf-choice-list.h"
#include "app/pf-workbench.h"

typedef struct {
  PfWorkbench *bench; /* not for workers */
  PfOpenAs as;
  char *path;

  /* What has been read or chosen so far. */
  PfProject *project;
  char *revision;
  GPtrArray *series; /* PfSeries */
  const char *series_id;
  PfScan *scan;
  GArray *labels;     /* PfLabel */
  GArray *values;     /* int: the labels that were chosen */
  GPtrArray *wholes;  /* PfSurface: the mesh, or one for each value */
  GPtrArray *bodies;  /* PfSurface: the mesh's separate bodies */
  PfChoiceList *list; /* of the question that is open */

  PfOpener *opener;
} PfOpening;

/* These take a reference for as long as they last, and pass the opening as data. */
void pf_opening_run (PfOpening *self, const PfTask *task);
void pf_opening_ask (PfOpening *self, const PfQuestion *question);
void pf_opening_settle (PfOpening *self, void (*proceed) (gpointer opening));

/* The ways to open, each in a file of its own. */
void pf_open_project (PfOpening *opening);
void pf_open_scan (PfOpening *opening);
void pf_open_surface (PfOpening *opening);
void pf_open_points (PfOpening *opening);

/* Reads the scan that the window's project refers to, and asks where it is missing or changed. */
void pf_open_scan_of_project (PfOpening *opening);
