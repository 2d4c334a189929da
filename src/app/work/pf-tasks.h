/* The slow work of one window, other than fitting: reading, writing and analysing. Each task runs
 * on a worker, and can be watched and cancelled.
 *
 * Signals:
 *   "changed"                                a task began, advanced or ended
 *   "failed" (const char *, const char *)    a heading and the cause */
#pragma once

#include "core/pf-progress.h"

#define PF_TYPE_TASKS (pf_tasks_get_type ())
G_DECLARE_FINAL_TYPE (PfTasks, pf_tasks, PF, TASKS, GObject)

typedef struct {
  const char *label;   /* translated, as "Reading the scan…" */
  const char *failure; /* the translated heading for its error, or NULL where finish tells it */

  /* On the worker. It may read and change nothing but @data. */
  gboolean (*work) (gpointer data, const PfProgress *progress, GError **error);

  /* On the main thread, unless the tasks were disposed of first. @error is NULL for success, and
   * G_IO_ERROR_CANCELLED once the user has cancelled, however far the work had come. */
  void (*finish) (gpointer data, const GError *error);

  GDestroyNotify free_data;
} PfTask;

PfTasks *pf_tasks_new (void);

void pf_tasks_start (PfTasks *self, const PfTask *task, gpointer data);

/* The same for a task that replaces files in one step, and so cannot be cancelled. */
void pf_tasks_start_writing (PfTasks *self, const PfTask *task, gpointer data);

/* Of the newest task. The label is NULL where none runs. */
const char *pf_tasks_get_label (PfTasks *self);
double pf_tasks_get_fraction (PfTasks *self);
gboolean pf_tasks_can_cancel (PfTasks *self);
void pf_tasks_cancel (PfTasks *self);

/* Tells the user of an error, unless it is a cancellation. */
void pf_tasks_report (PfTasks *self, const char *heading, const GError *error);
