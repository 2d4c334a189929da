/* The forest's scores, times a prior about the present surface, are a distribution of where the
 * boundary lies. Its mean is the finding, and its spread says whether to believe it. */
#include "core/refine/pf-boundary-finder.h"

#include <math.h>

#include "core/refine/pf-boundary-forest.h"

#define MIN_DOUBT 1.5  /* so that a sure fit still looks a little to either side */
#define SHARPNESS 2    /* the power of the scores, as the trees' mean is too cautious */
#define FLOOR 0.05     /* a score that any place has, as a boundary may be invisible */
#define MIN_SCORE 0.12 /* at the finding */
#define MAX_SPREAD 0.8 /* of the distribution, as a share of the doubt */
#define MAX_ERROR 0.7  /* in the test, as a share of the error before the search */

struct PfBoundaryFinder {
  PfBoundaryForest *forest;
  double calibration; /* the squared error in the test, over the variance that was claimed */
};

/* Student's t with 4 degrees of freedom, as a fit is now and then far off. */
static double
get_prior (double distance, double doubt)
{
  double spread = 1 + distance * distance / (2 * doubt * doubt);

  return 1 / (spread * spread * sqrt (spread));
}

/* The present surface lies at the offset @surface. */
static gboolean
conclude (const double scores[PF_PROFILE_OFFSETS], double surface, double doubt, PfFinding *finding)
{
  double total = 1e-12, sum = 0, square = 0;

  doubt = MAX (doubt, MIN_DOUBT);
  for (int i = 0; i < PF_PROFILE_OFFSETS; i++) {
    double offset = i - PF_PROFILE_REACH;
    double weight =
      (pow (scores[i], SHARPNESS) + pow (FLOOR, SHARPNESS)) * get_prior (offset - surface, doubt);

    total += weight;
    sum += weight * offset;
    square += weight * offset * offset;
  }
  finding->offset = sum / total;
  finding->variance = square / total - finding->offset * finding->offset + 1.0 / 12;
  return scores[PF_PROFILE_REACH + lround (finding->offset)] >= MIN_SCORE &&
         finding->variance < pow (MAX_SPREAD * doubt, 2) + 1;
}

/* Searches each lesson as if it had not been learned, from surfaces that are off by the doubt. */
static gboolean
pass_test (PfBoundaryFinder *self, const PfProfile *lessons, int n_lessons, double doubt)
{
  static const double octiles[] = { -1.53, -0.89, -0.49, -0.16, 0.16, 0.49, 0.89, 1.53 };
  double before = 0, after = 0, squares = 0, claimed = 0;

  for (int l = 0; l < n_lessons; l++) {
    double scores[PF_PROFILE_OFFSETS];

    pf_boundary_forest_score (self->forest, &lessons[l], l, scores);
    for (gsize i = 0; i < G_N_ELEMENTS (octiles); i++) {
      PfFinding finding;

      if (!conclude (scores, octiles[i] * doubt, doubt, &finding))
        continue;
      before += fabs (octiles[i] * doubt);
      after += fabs (finding.offset);
      squares += finding.offset * finding.offset;
      claimed += finding.variance;
    }
  }
  self->calibration = MAX (squares / MAX (claimed, 1e-12), 0.25);
  return after < MAX_ERROR * before;
}

PfBoundaryFinder *
pf_boundary_finder_new (const PfProfile *lessons, int n_lessons, double doubt)
{
  g_autoptr (PfBoundaryFinder) self = g_new0 (PfBoundaryFinder, 1);

  self->forest = pf_boundary_forest_new (lessons, n_lessons);
  return pass_test (self, lessons, n_lessons, doubt) ? g_steal_pointer (&self) : NULL;
}

void
pf_boundary_finder_free (PfBoundaryFinder *self)
{
  if (self != NULL)
    pf_boundary_forest_free (self->forest);
  g_free (self);
}

gboolean
pf_boundary_finder_search (const PfBoundaryFinder *self, const PfProfile *profile, double doubt,
                           PfFinding *finding)
{
  double scores[PF_PROFILE_OFFSETS];

  pf_boundary_forest_score (self->forest, profile, -1, scores);
  if (!conclude (scores, 0, doubt, finding))
    return FALSE;
  finding->variance *= self->calibration;
  return TRUE;
}
