/* Where the visible organs of a project lie inside each other. */
#include "render/pf-overlap-marks.h"

#include "core/contact/pf-overlap.h"

struct PfOverlapMarks {
  PfProject *project; /* owns what the organs point to */
  GArray *organs;     /* PfPlacedOrgan */
  GPtrArray *marks;   /* GBytes, by organ */
};

/* Empty where there is only one. */
static GArray *
list_organs (const PfProject *project)
{
  GArray *organs = g_array_new (FALSE, FALSE, sizeof (PfPlacedOrgan));

  for (guint i = 0; i < project->organs->len; i++) {
    const PfOrgan *organ = pf_project_get_organ (project, i);
    /* Whether an organ is rigid has no bearing on where it overlaps. */
    PfPlacedOrgan placed = { .surface = organ->surface, .result = organ->result };

    if (organ->visible && pf_organ_get_positions (organ) != NULL)
      g_array_append_val (organs, placed);
  }
  return organs->len > 1 ? organs : g_array_set_size (organs, 0);
}

PfOverlapMarks *
pf_overlap_marks_new (const PfProject *project)
{
  PfOverlapMarks *self = g_new (PfOverlapMarks, 1);

  self->project = pf_project_ref (project);
  self->organs = list_organs (project);
  self->marks =
    pf_find_overlaps ((const PfPlacedOrgan *) self->organs->data, (int) self->organs->len, NULL);
  return self;
}

void
pf_overlap_marks_free (PfOverlapMarks *self)
{
  if (self == NULL)
    return;
  g_ptr_array_unref (self->marks);
  g_array_unref (self->organs);
  pf_project_unref (self->project);
  g_free (self);
}

static GBytes *
find (const PfOverlapMarks *self, const PfSurface *surface, const PfFitResult *result)
{
  for (guint i = 0; self != NULL && i < self->organs->len; i++) {
    const PfPlacedOrgan *placed = &g_array_index (self->organs, PfPlacedOrgan, i);

    if (placed->surface == surface && placed->result == result)
      return self->marks->pdata[i];
  }
  return NULL;
}

gboolean
pf_overlap_marks_hold_for (const PfOverlapMarks *self, const PfProject *project)
{
  g_autoptr (GArray) organs = list_organs (project);

  for (guint i = 0; i < organs->len; i++) {
    const PfPlacedOrgan *placed = &g_array_index (organs, PfPlacedOrgan, i);

    if (find (self, placed->surface, placed->result) == NULL)
      return FALSE;
  }
  return organs->len == (self != NULL ? self->organs->len : 0);
}

GBytes *
pf_overlap_marks_find (const PfOverlapMarks *self, const PfOrgan *organ)
{
  return find (self, organ->surface, organ->result);
}
