#include "core/fit/pf-fit-options.h"

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/pf-error.h"

PfFitOptions
pf_fit_options_default (void)
{
  return (PfFitOptions){
    .precision = 0.3,
    .method = PF_METHOD_FAST,
    .material = PF_MATERIAL_STABLE_NEO_HOOKEAN,
    .poisson_ratio = 0.3,
    .landmark_precision = 2,
    .smoothness = 1,
    .attachment_stiffness = 1,
    .stages = 8,
    .max_iterations = 20,
    .alpha = 1e3,
    .beta = 1e2,
  };
}

gboolean
pf_fit_options_equal (const PfFitOptions *a, const PfFitOptions *b)
{
  return a->precision == b->precision && !a->robust == !b->robust && a->method == b->method &&
         a->material == b->material && a->poisson_ratio == b->poisson_ratio &&
         a->landmark_precision == b->landmark_precision && a->smoothness == b->smoothness &&
         a->attachment_stiffness == b->attachment_stiffness && a->stages == b->stages &&
         a->max_iterations == b->max_iterations && a->alpha == b->alpha && a->beta == b->beta;
}

gboolean
pf_fit_options_check (const PfFitOptions *self, GError **error)
{
  const struct {
    const char *name;
    double value, low, high;
  } ranges[] = {
    { _ ("Click precision"), self->precision, 0.001, 100 },
    { _ ("Method"), self->method, PF_METHOD_FAST, PF_METHOD_PUBLISHED },
    { _ ("Material"), self->material, PF_MATERIAL_STABLE_NEO_HOOKEAN,
      PF_MATERIAL_ST_VENANT_KIRCHHOFF },
    { _ ("Poisson's ratio"), self->poisson_ratio, 0, 0.49 },
    { _ ("Landmark precision"), self->landmark_precision, 0.001, 1000 },
    { _ ("Smoothness"), self->smoothness, 0.001, 1000 },
    { _ ("Attachment stiffness"), self->attachment_stiffness, 0.001, 1000 },
    { _ ("Stages"), self->stages, 2, 100 },
    { _ ("Iteration limit"), self->max_iterations, 1, 10000 },
    { _ ("Alpha"), self->alpha, 1e-9, 1e12 },
    { _ ("Beta"), self->beta, 1e-9, 1e12 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (ranges); i++)
    if (!(ranges[i].value >= ranges[i].low && ranges[i].value <= ranges[i].high))
      return pf_fail (error, PF_ERROR_INPUT,
                      _ ("The setting “%s” is %g, but must be from %g to %g"), ranges[i].name,
                      ranges[i].value, ranges[i].low, ranges[i].high);
  return TRUE;
}
