/* Where the visible organs of a project lie inside each other, kept for as long as it holds. */
#pragma once

#include "core/project/pf-project.h"

typedef struct PfOverlapMarks PfOverlapMarks;

/* Slow for many organs; any thread may call it. */
PfOverlapMarks *pf_overlap_marks_new (const PfProject *project);
void pf_overlap_marks_free (PfOverlapMarks *self);

/* Whether they are those of @project. NULL stands for a project in which nothing can overlap. */
gboolean pf_overlap_marks_hold_for (const PfOverlapMarks *self, const PfProject *project);

/* A byte by vertex, or NULL where the organ has moved since. @self may be NULL. */
GBytes *pf_overlap_marks_find (const PfOverlapMarks *self, const PfOrgan *organ);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfOverlapMarks, pf_overlap_marks_free)
