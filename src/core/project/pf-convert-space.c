/* Mends points that were given in RAS and read as LPS. */
#include "core/project/pf-convert-space.h"

#include "core/io/pf-space.h"

static gboolean
was_read (const PfPoint *point)
{
  return point->has_position && point->bone == 0 && !point->automatic;
}

/* A bit for each kind of point that fits the scan better as RAS. */
static guint
find_ras_kinds (const PfOrgan *organ, const PfScan *scan)
{
  int gains[PF_N_POINT_KINDS] = { 0 };
  guint kinds = 0;

  for (guint i = 0; i < organ->points->len; i++) {
    const PfPoint *point = pf_points_get (organ->points, i);
    double converted[3];

    if (!was_read (point))
      continue;
    pf_space_convert (point->position, TRUE, 1, converted);
    gains[point->kind] +=
      pf_scan_contains (scan, converted) - pf_scan_contains (scan, point->position);
  }
  for (int kind = 0; kind < PF_N_POINT_KINDS; kind++)
    if (gains[kind] > 0)
      kinds |= 1U << kind;
  return kinds;
}

gboolean
pf_organ_seems_ras (const PfOrgan *self, const PfScan *scan)
{
  return find_ras_kinds (self, scan) != 0;
}

void
pf_project_convert_from_ras (PfProject *self, guint organ)
{
  PfOrgan *edited = pf_project_edit_organ (self, organ);
  guint kinds = self->scan != NULL ? find_ras_kinds (edited, self->scan) : 0;

  for (guint i = 0; i < edited->points->len; i++) {
    PfPoint *point = pf_points_get (edited->points, i);

    if (was_read (point) && (kinds == 0 || (kinds & (1U << point->kind))))
      pf_space_convert (point->position, TRUE, 1, point->position);
  }
}
