#include "core/fit/pf-strain-prior.h"

#include "core/fit/knob.h"
#include "core/math/pf-mat3.h"

/* The longest wave that fits in an organ has an eigenvalue of about 1. */
#define KAPPA_SQUARED KNOB ("KAPPA", 0.1)

struct PfStrainPrior {
  int n;
  double *masses;     /* by vertex */
  PfCholesky *matrix; /* L + kappa^2 M */
};

static void
add_tet (PfStrainPrior *self, const PfTetMesh *mesh, int tet, double radius)
{
  const int *corners = mesh->tets + 4 * tet;
  double edges[9], slopes[12];

  for (int c = 0; c < 3; c++) {
    pf_vec3_sub (mesh->positions + 3 * corners[c + 1], mesh->positions + 3 * corners[0],
                 edges + 3 * c);
    pf_vec3_scale (edges + 3 * c, 1 / radius, edges + 3 * c);
  }
  pf_mat3_transpose (edges, edges);

  double volume = pf_mat3_invert (edges, slopes + 3) / 6;
  for (int i = 0; i < 3; i++)
    slopes[i] = -slopes[3 + i] - slopes[6 + i] - slopes[9 + i];
  for (int c = 0; c < 4; c++) {
    self->masses[corners[c]] += volume / 4;
    for (int d = c; d < 4; d++) {
      double entry =
        volume * (pf_vec3_dot (slopes + 3 * c, slopes + 3 * d) + (c == d) * KAPPA_SQUARED / 4);

      pf_cholesky_add (self->matrix, corners[c], corners[d], &entry);
    }
  }
}

PfStrainPrior *
pf_strain_prior_new (const PfTetMesh *mesh, const PfGraph *graph, double radius)
{
  PfStrainPrior *self = g_new0 (PfStrainPrior, 1);

  self->n = mesh->n_vertices;
  self->masses = g_new0 (double, self->n);
  self->matrix = pf_cholesky_new (graph, 1);
  for (int t = 0; t < mesh->n_tets; t++)
    add_tet (self, mesh, t, radius);
  if (!pf_cholesky_factor (self->matrix))
    g_error ("The Laplacian of a mesh with no flat tet must be positive definite");
  return self;
}

void
pf_strain_prior_free (PfStrainPrior *self)
{
  if (self == NULL)
    return;
  pf_cholesky_free (self->matrix);
  g_free (self->masses);
  g_free (self);
}

/* One field as a block, with a component in each lane. */
static PfLanes *
dup_as_block (const PfStrainPrior *self, const double *strain)
{
  PfLanes *block = pf_lanes_new (self->n);

  for (int v = 0; v < self->n; v++)
    for (int c = 0; c < 6; c++)
      block[v][c] = strain[c * self->n + v];
  return block;
}

double
pf_strain_prior_get_energy (const PfStrainPrior *self, const double *strain)
{
  g_autoptr (PfLanes) block = dup_as_block (self, strain);
  g_autoptr (PfLanes) curvature = pf_lanes_new (self->n);
  double energy = 0;

  pf_cholesky_multiply_block (self->matrix, block, curvature);
  for (int v = 0; v < self->n; v++)
    for (int c = 0; c < 6; c++)
      energy += curvature[v][c] * curvature[v][c] / self->masses[v];
  return energy / 2;
}

PF_KERNEL static void
smooth_component (const PfStrainPrior *self, PfLanes *block)
{
  pf_cholesky_solve_block (self->matrix, block);
  for (int v = 0; v < self->n; v++)
    block[v] *= self->masses[v];
  pf_cholesky_solve_block (self->matrix, block);
}

void
pf_strain_prior_smooth (const PfStrainPrior *self, double *strain)
{
  g_autoptr (PfLanes) block = dup_as_block (self, strain);

  smooth_component (self, block);
  for (int v = 0; v < self->n; v++)
    for (int c = 0; c < 6; c++)
      strain[c * self->n + v] = block[v][c];
}

void
pf_strain_prior_smooth_block (const PfStrainPrior *self, PfLanes *strains)
{
  for (int c = 0; c < 6; c++)
    smooth_component (self, strains + c * self->n);
}

void
pf_strain_prior_sample_block (const PfStrainPrior *self, GRand *random, PfLanes *strains)
{
  for (int i = 0; i < 6 * self->n; i++) {
    double size = sqrt (self->masses[i % self->n]);
    guint32 signs = g_rand_int (random);

    for (int k = 0; k < PF_LANES; k++)
      strains[i][k] = signs >> k & 1 ? size : -size;
  }
  for (int c = 0; c < 6; c++)
    pf_cholesky_solve_block (self->matrix, strains + c * self->n);
}
