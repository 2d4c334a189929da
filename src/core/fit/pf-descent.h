/* The fast method's iterations on one level and one objective. */
#pragma once

#include "core/fit/pf-objective.h"
#include "core/fit/pf-step.h"

/* What is kept from one iteration to the next, and from one run to the next. */
typedef struct {
  PfShape *coarse;
  PfShape *fine;  /* NULL until the fit gets there, and where there is only one level */
  PfBasis *basis; /* of the coarse shape; NULL where that was linearised since */
  double damping;
  double drift; /* how far the fine strain has moved since it was linearised */
} PfDescent;

void pf_descent_clear (PfDescent *self);

typedef struct {
  gboolean moved;  /* a step was taken */
  gboolean whole;  /* and at its full length */
  double gain;     /* the share of the objective that it took off */
  double foreseen; /* the share that the linear model promised for a whole step */
} PfStride;

/* Brings a shape to equilibrium, after its springs or its level changed, or at the end. */
gboolean pf_descent_settle (PfDescent *self, PfShape *shape, const PfRun *run, gboolean finally,
                            GError **error);

/* One step. Whatever happens, the shape is then in equilibrium and no worse than before. */
gboolean pf_descent_iterate (PfDescent *self, PfShape *shape, PfRun *run,
                             const PfObjective *objective, PfStride *stride, GError **error);

/* Makes what a step or a diagnosis of the shape needs, and lacks. */
gboolean pf_descent_prepare (PfDescent *self, PfShape *shape, const PfRun *run,
                             const PfObjective *objective, const GArray *rows, GError **error);
