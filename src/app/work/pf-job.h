/* One piece of work on a thread of its own, and all that passes between it and the main loop.
 *
 * The worker reads only what it was given, and posts messages that it never touches again. The
 * main loop takes them in order, as many as have arrived, so it can show just the newest. A job
 * frees itself at its end, and keeps the application alive until then. */
#pragma once

#include "core/pf-progress.h"

typedef struct PfJob PfJob;

typedef struct {
  /* On the worker. */
  gboolean (*work) (PfJob *job, gpointer data, GError **error);

  /* On the main thread: messages were posted, or the fraction changed. May be NULL. */
  void (*update) (const GPtrArray *messages, gpointer data);

  /* On the main thread, once, after the last update. @error is NULL for success. */
  void (*finish) (const GError *error, gpointer data);

  GDestroyNotify free_message; /* may be NULL */
  GDestroyNotify free_data;    /* may be NULL; also called for an abandoned job */
} PfJobFuncs;

/* The job is lent until it finishes or is abandoned. @funcs must outlive it. */
PfJob *pf_job_start (const PfJobFuncs *funcs, gpointer data);

/* Asks the work to stop. It still finishes, usually with G_IO_ERROR_CANCELLED. */
void pf_job_cancel (PfJob *self);

/* Cancels, and calls neither update nor finish from now on. */
void pf_job_abandon (PfJob *self);

double pf_job_get_fraction (PfJob *self);

/* For the worker and any threads that it starts. */
const PfProgress *pf_job_get_progress (PfJob *self);
void pf_job_post (PfJob *self, gpointer message);
