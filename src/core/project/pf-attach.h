/* The ways of tying a muscle to bones. A bone is any other organ, fixed or fitted. Its attachments
 * move whenever it gets a result, which leaves their muscles stale. All but the queries change a
 * fresh copy of a project. */
#pragma once

#include "core/project/pf-project.h"

/* Ties each of n vertices of the bone's template to the nearest point of the muscle, as both now
 * lie in the scan. Vertices that are tied already are passed over. Returns how many attachments
 * were added, or -1 where either organ has no place in the scan yet. */
int pf_project_attach_vertices (PfProject *self, guint muscle, guint bone, const int *vertices,
                                int n, GError **error);

/* Removes the unlocked attachments at those vertices, and returns how many there were. */
int pf_project_detach_vertices (PfProject *self, guint muscle, guint bone, const int *vertices,
                                int n);

/* Makes an attachment that has a position follow @bone from where it now is; 0 frees it. Call it
 * for a pair that was clicked on a bone, and again after such a point was moved by hand. */
void pf_project_bind_attachment (PfProject *self, guint point, guint bone);

/* For templates that share a frame: attaches the muscle wherever its template comes within @reach
 * (template units; 0 chooses) of the templates of n bones, in place of the unlocked attachments it
 * had on them. The bones need not be fitted yet. Returns how many attachments were made, or -1
 * where no bone is near. */
int pf_project_attach_by_nearness (PfProject *self, guint muscle, const guint *bones, int n,
                                   double reach, GError **error);

/* Whether any attachment of the organ follows @bone. */
gboolean pf_organ_follows (const PfOrgan *self, guint bone);
