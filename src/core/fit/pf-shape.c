#include "core/fit/pf-shape.h"

#include "core/math/pf-mat3.h"

/* What each component of S is multiplied by to give an entry of the matrix. */
static const double entry_scales[6] = { 1, M_SQRT1_2, M_SQRT1_2, 1, M_SQRT1_2, 1 };

PfShape *
pf_shape_new (const PfLevel *level, const PfTransform *pose, const PfMaterial *material)
{
  const PfTetMesh *mesh = level->mesh;
  PfShape *self = g_new0 (PfShape, 1);

  self->level = level;
  self->strain = g_new0 (double, 6 * mesh->n_vertices);
  self->x = g_new (double, 3 * mesh->n_vertices);
  pf_transform_apply (pose, mesh->positions, mesh->n_vertices, self->x);
  self->body = pf_body_new (mesh, self->x, material);
  self->stiffness.matrix = level->stiffness;
  self->coupling = g_new (double, 54 * (gsize) mesh->n_tets);
  return self;
}

void
pf_shape_free (PfShape *self)
{
  if (self == NULL)
    return;
  pf_stiffness_clear (&self->stiffness);
  pf_body_free (self->body);
  g_free (self->strain);
  g_free (self->x);
  g_free (self->parents);
  g_free (self->coupling);
  g_free (self);
}

/* The eigenvalues and eigenvectors of a tet's S. */
static inline void
decompose (const PfShape *self, int tet, double values[3], double vectors[9])
{
  const int *corners = self->level->mesh->tets + 4 * tet;
  double entries[6], s[9];

  for (int c = 0; c < 6; c++) {
    const double *field = self->strain + c * self->level->mesh->n_vertices;

    entries[c] = entry_scales[c] *
                 (field[corners[0]] + field[corners[1]] + field[corners[2]] + field[corners[3]]) /
                 4;
  }
  pf_mat3_from_symmetric (entries, s);
  pf_mat3_eigen (s, values, vectors);
}

void
pf_shape_apply_strain (PfShape *self, int threads)
{
#pragma omp parallel for num_threads(threads) schedule(dynamic, 1024)
  for (int t = 0; t < self->level->mesh->n_tets; t++) {
    double values[3], vectors[9], fp[9], entries[6];

    decompose (self, t, values, vectors);
    pf_vec3_set (exp (values[0]), exp (values[1]), exp (values[2]), values);
    pf_mat3_from_eigen (values, vectors, fp);
    pf_mat3_to_symmetric (fp, entries);
    pf_body_set_plastic (self->body, t, entries);
  }
}

/* With S = Q diag (s) Q', dFp = Q (G o Q' dS Q) Q', where o multiplies entry by entry and
 * G_ij = (exp s_i - exp s_j) / (s_i - s_j). */
PF_KERNEL static void
couple_tet (PfShape *self, int tet)
{
  double values[3], q[9], stretches[3], gains[9], directions[6][6];

  decompose (self, tet, values, q);
  pf_vec3_set (exp (values[0]), exp (values[1]), exp (values[2]), stretches);
  for (int i = 0; i < 3; i++)
    for (int j = i; j < 3; j++)
      gains[3 * i + j] = gains[3 * j + i] =
        values[j] - values[i] < 1e-5 ? (stretches[i] + stretches[j]) / 2
                                     : (stretches[j] - stretches[i]) / (values[j] - values[i]);
  for (int c = 0; c < 6; c++) {
    double unit[6] = { 0 }, m[9];

    unit[c] = entry_scales[c] / 4; /* each corner has a quarter of the say */
    pf_mat3_from_symmetric (unit, m);
    pf_mat3_mul_tn (q, m, m);
    pf_mat3_mul (m, q, m);
    for (int i = 0; i < 9; i++)
      m[i] *= gains[i];
    pf_mat3_mul (q, m, m);
    pf_mat3_mul_nt (m, q, m);
    pf_mat3_to_symmetric (m, directions[c]);
  }
  pf_body_get_coupling (self->body, self->x, tet, directions, self->coupling + 54 * (gsize) tet);
}

gboolean
pf_shape_linearise (PfShape *self, int threads, GError **error)
{
  gboolean factored = FALSE;

  /* One thread factors, and joins the others on D when it is done. */
#pragma omp parallel num_threads(threads)
  {
#pragma omp master
    factored = pf_stiffness_update (&self->stiffness, self->body, self->x, error);
#pragma omp for schedule(dynamic, 1024)
    for (int t = 0; t < self->level->mesh->n_tets; t++)
      couple_tet (self, t);
  }
  self->linearised = factored ? self->stiffness.n_factored : 0;
  return factored;
}

gboolean
pf_shape_is_linearised (const PfShape *self)
{
  return self->linearised > 0 && self->linearised == self->stiffness.n_factored;
}

/* Marks the corners of every tet that is far smaller than it wants to be. */
static gboolean
mark_crushed (const PfShape *self, gboolean *marked)
{
  const PfTetMesh *mesh = self->level->mesh;
  gboolean any = FALSE;

  for (int t = 0; t < mesh->n_tets; t++) {
    if (pf_tet_mesh_get_tet_volume (mesh, self->x, t) >
        0.05 * self->body->elements[t].relaxed_volume)
      continue;
    for (int c = 0; c < 4; c++)
      marked[mesh->tets[4 * t + c]] = TRUE;
    any = TRUE;
  }
  return any;
}

/* Gives each marked vertex the mean displacement of its neighbours. */
static void
smooth_marked (PfShape *self, const double *rest, const gboolean *marked)
{
  const PfTetMesh *mesh = self->level->mesh;
  g_autofree double *sums = g_new0 (double, 4 * mesh->n_vertices);

  for (int k = 0; k < 4 * mesh->n_tets; k++)
    for (int c = 0; c < 4 && marked[mesh->tets[k]]; c++) {
      int neighbor = mesh->tets[k - k % 4 + c];
      double *sum = sums + 4 * mesh->tets[k];

      pf_vec3_add (sum, self->x + 3 * neighbor, sum);
      pf_vec3_sub (sum, rest + 3 * neighbor, sum);
      sum[3]++;
    }
  for (int v = 0; v < mesh->n_vertices; v++)
    if (marked[v])
      pf_vec3_add_scaled (rest + 3 * v, 1 / sums[4 * v + 3], sums + 4 * v, self->x + 3 * v);
}

/* Positions carried from another mesh can invert a tet that straddles a gap in it. Smoothing
 * nearby nearly always mends that; otherwise the whole shape goes back towards its rest. */
static void
untangle (PfShape *self, const double *rest)
{
  int n = self->level->mesh->n_vertices;
  g_autofree gboolean *marked = g_new0 (gboolean, n);

  for (int round = 0; round < 100 && mark_crushed (self, marked); round++)
    if (round < 50)
      smooth_marked (self, rest, marked);
    else
      for (int i = 0; i < 3 * n; i++)
        self->x[i] = rest[i] + 0.8 * (self->x[i] - rest[i]);
}

void
pf_shape_take_over (PfShape *self, const PfShape *other, int threads)
{
  const PfTetMesh *mesh = self->level->mesh, *from = other->level->mesh;
  int n = mesh->n_vertices;
  const PfAnchor *anchors = self->parents =
    pf_locator_find_all (other->level->locator, mesh->positions, n);
  g_autofree double *rest = g_memdup2 (self->x, 3 * sizeof (double) * n);

  pf_anchors_apply (anchors, n, from, other->x, self->x);
  for (int c = 0; c < 6; c++)
    for (int v = 0; v < n; v++) {
      double *value = &self->strain[c * n + v];

      *value = 0;
      for (int k = 0; k < 4; k++)
        *value += anchors[v].weights[k] *
                  other->strain[c * from->n_vertices + from->tets[4 * anchors[v].tet + k]];
    }
  pf_shape_apply_strain (self, threads);
  untangle (self, rest);
}

/* forces = -D strain, and strain = -D' displacement, for numbers or for lanes. */
#define DEFINE_PRODUCTS(Number, multiply, multiply_transposed)                                     \
  PF_KERNEL static void multiply (const PfShape *self, const Number *strain, Number forces[])      \
  {                                                                                                \
    const PfTetMesh *mesh = self->level->mesh;                                                     \
                                                                                                   \
    memset (forces, 0, 3 * sizeof (Number) * mesh->n_vertices);                                    \
    for (int t = 0; t < mesh->n_tets; t++) {                                                       \
      const int *v = mesh->tets + 4 * t;                                                           \
      const double *d = self->coupling + 54 * (gsize) t;                                           \
      Number s[6];                                                                                 \
                                                                                                   \
      PF_UNROLL for (int c = 0; c < 6; c++)                                                        \
      {                                                                                            \
        const Number *field = strain + c * mesh->n_vertices;                                       \
        s[c] = field[v[0]] + field[v[1]] + field[v[2]] + field[v[3]];                              \
      }                                                                                            \
      PF_UNROLL for (int i = 0; i < 9; i++, d += 6)                                                \
      {                                                                                            \
        Number f =                                                                                 \
          d[0] * s[0] + d[1] * s[1] + d[2] * s[2] + d[3] * s[3] + d[4] * s[4] + d[5] * s[5];       \
        forces[3 * v[i / 3 + 1] + i % 3] -= f;                                                     \
        forces[3 * v[0] + i % 3] += f;                                                             \
      }                                                                                            \
    }                                                                                              \
  }                                                                                                \
                                                                                                   \
  PF_KERNEL static void multiply_transposed (const PfShape *self, const Number *u,                 \
                                             Number strain[])                                      \
  {                                                                                                \
    const PfTetMesh *mesh = self->level->mesh;                                                     \
                                                                                                   \
    memset (strain, 0, 6 * sizeof (Number) * mesh->n_vertices);                                    \
    for (int t = 0; t < mesh->n_tets; t++) {                                                       \
      const int *v = mesh->tets + 4 * t;                                                           \
      const double *d = self->coupling + 54 * (gsize) t;                                           \
      Number s[6] = { 0 };                                                                         \
                                                                                                   \
      PF_UNROLL for (int i = 0; i < 9; i++)                                                        \
      {                                                                                            \
        Number edge = u[3 * v[0] + i % 3] - u[3 * v[i / 3 + 1] + i % 3];                           \
        PF_UNROLL for (int c = 0; c < 6; c++) s[c] += d[6 * i + c] * edge;                         \
      }                                                                                            \
      PF_UNROLL for (int k = 0; k < 24; k++) strain[k / 4 * mesh->n_vertices + v[k % 4]] +=        \
        s[k / 4];                                                                                  \
    }                                                                                              \
  }

DEFINE_PRODUCTS (double, strain_to_forces, displacement_to_strain)
DEFINE_PRODUCTS (PfLanes, strains_to_forces, displacements_to_strains)

void
pf_shape_respond (const PfShape *self, const double *strain, double *displacement)
{
  strain_to_forces (self, strain, displacement);
  pf_stiffness_solve (&self->stiffness, displacement);
}

void
pf_shape_respond_block (const PfShape *self, const PfLanes *strains, PfLanes *displacements)
{
  strains_to_forces (self, strains, displacements);
  pf_stiffness_solve_block (&self->stiffness, displacements);
}

void
pf_shape_yield (const PfShape *self, double *forces, double *strain)
{
  pf_stiffness_solve (&self->stiffness, forces);
  displacement_to_strain (self, forces, strain);
  pf_strain_prior_smooth (self->level->prior, strain);
}

void
pf_shape_yield_block (const PfShape *self, PfLanes *forces, PfLanes *strains)
{
  pf_stiffness_solve_block (&self->stiffness, forces);
  displacements_to_strains (self, forces, strains);
  pf_strain_prior_smooth_block (self->level->prior, strains);
}
