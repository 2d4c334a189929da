/* A project with its history of edits. It belongs to one thread, and emits "changed" whenever its
 * project is replaced. */
#pragma once

#include <gio/gio.h>

#include "core/project/pf-project.h"

#define PF_TYPE_DOCUMENT (pf_document_get_type ())
G_DECLARE_FINAL_TYPE (PfDocument, pf_document, PF, DOCUMENT, GObject)

typedef enum {
  PF_EDIT_STEP,  /* a new step of undo */
  PF_EDIT_AMEND, /* part of the last step: the rest of a drag, or the live fit that followed it */
} PfEditKind;

PfDocument *pf_document_new (void);

/* Lent until the next change. */
const PfProject *pf_document_get_project (PfDocument *self);

/* Starts over with @project and no history. */
void pf_document_reset (PfDocument *self, const PfProject *project);

/* Makes @edited the project. @label is a translated name for the step, as in "Undo: label". */
void pf_document_commit (PfDocument *self, const PfProject *edited, PfEditKind kind,
                         const char *label);

const char *pf_document_get_undo_label (PfDocument *self); /* NULL where there is no such step */
const char *pf_document_get_redo_label (PfDocument *self);
void pf_document_undo (PfDocument *self);
void pf_document_redo (PfDocument *self);

/* Drops the last step as if it had never been made, as when a drag is given up. The steps that it
 * took the place of can be redone again. */
void pf_document_retract (PfDocument *self);

gboolean pf_document_is_modified (PfDocument *self);

/* @saved is what the file now holds, or NULL where no file does, as after a recovery. */
void pf_document_mark_saved (PfDocument *self, const PfProject *saved);
