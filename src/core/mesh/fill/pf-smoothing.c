/* The energy of one node's position, and its descent. */
#include "core/mesh/fill/pf-smoothing.h"

#include "core/math/pf-mat3.h"

/* The cost of a boundary triangle that lies one edge length off the skin. Against it, only tets
 * with angles near 20 degrees or less can push the boundary out. */
#define SKIN_WEIGHT 600.0
#define SLIDE_WEIGHT 0.02 /* of moving along the skin, relative to that */
#define REACH 0.5         /* of the skin, relative to the size */

static inline void
add_outer_product (double matrix[9], double weight, const double v[3])
{
  for (int i = 0; i < 3; i++)
    pf_vec3_add_scaled (matrix + 3 * i, weight * v[i], v, matrix + 3 * i);
}

/* Each triangle is sampled at the point of the three-point Gauss rule that is nearest the node. */
PfTether
pf_tether_new (const PfCells *cells, int node, const PfSkin *skin, double size)
{
  const PfNode *self = cells->nodes + node;
  double weight = SKIN_WEIGHT / (size * size);
  PfTether tether = { 0 };

  pf_vec3_copy (self->position, tether.origin);
  for (int i = 0; i < self->n_cells; i++) {
    const int *v = cells->cells[self->cells[i]].corners;
    double normal[3], sample[3], offset[3];
    PfSkinPoint place;

    if (v[3] != PF_GHOST)
      continue;
    pf_triangle_normal (pf_cells_at (cells, v[0]), pf_cells_at (cells, v[1]),
                        pf_cells_at (cells, v[2]), normal);
    pf_vec3_normalize (normal);
    pf_vec3_scale (self->position, 0.5, sample);
    for (int k = 0; k < 3; k++)
      pf_vec3_add_scaled (sample, 1 / 6.0, pf_cells_at (cells, v[k]), sample);
    add_outer_product (tether.a, weight, normal);
    for (int k = 0; k < 9; k += 4)
      tether.a[k] += weight * SLIDE_WEIGHT;
    if (!pf_skin_find (skin, sample, normal, REACH * size, &place))
      continue;
    pf_vec3_sub (place.point, sample, offset);
    pf_vec3_add_scaled (tether.b, weight * pf_vec3_dot (offset, normal), normal, tether.b);
  }
  return tether;
}

static double
get_energy (const PfCells *self, const PfNode *node, const PfTether *tether)
{
  double energy = 0, d[3], ad[3];

  for (int i = 0; i < node->n_cells; i++) {
    double badness = pf_cells_get_badness (self, self->cells + node->cells[i]);

    energy += badness * badness;
  }
  if (tether == NULL)
    return energy;
  pf_vec3_sub (node->position, tether->origin, d);
  pf_mat3_apply (tether->a, d, ad);
  return energy + pf_vec3_dot (d, ad) - 2 * pf_vec3_dot (d, tether->b);
}

/* A tet's energy is E = c S^6 / V^4, for the sum of squared edges S and the volume V. With
 * s = grad S / S, v = grad V / V and g = 6 s - 4 v, its gradient is E g, and its Hessian is at most
 * E (g g' + 4 v v' + 36 I / S). */
static void
add_tet (const PfCells *self, const PfCell *cell, int node, double gradient[3], double hessian[9])
{
  const int *face = pf_tet_faces[pf_cell_find (cell, node)];
  const double *x = pf_cells_at (self, node), *p[3];
  double s[3] = { 0 }, v[3], g[3], spoke[3], sum = 0;

  for (int k = 0; k < 3; k++)
    p[k] = pf_cells_at (self, cell->corners[face[k]]);
  for (int k = 0; k < 3; k++) {
    pf_vec3_sub (x, p[k], spoke);
    pf_vec3_add (s, spoke, s);
    sum += pf_vec3_dot (spoke, spoke) + pf_vec3_distance_squared (p[k], p[(k + 1) % 3]);
  }
  pf_triangle_normal (p[0], p[2], p[1], v);

  double inverse = 1 / pf_vec3_dot (v, spoke);
  double badness = sum * sum * sum * inverse * inverse / 432, energy = badness * badness;
  pf_vec3_scale (v, inverse, v);
  pf_vec3_scale (s, 12 / sum, g);
  pf_vec3_add_scaled (g, -4, v, g);
  pf_vec3_add_scaled (gradient, energy, g, gradient);
  add_outer_product (hessian, energy, g);
  add_outer_product (hessian, 4 * energy, v);
  for (int k = 0; k < 9; k += 4)
    hessian[k] += 36 * energy / sum;
}

void
pf_cells_smooth (PfCells *self, int node, const PfTether *tether)
{
  PfNode *moved = self->nodes + node;
  double gradient[3] = { 0 }, hessian[9] = { 0 }, start[3], step[3];
  double energy = get_energy (self, moved, tether);

  pf_vec3_copy (moved->position, start);
  for (int i = 0; i < moved->n_cells; i++)
    if (pf_cell_is_real (self->cells + moved->cells[i]))
      add_tet (self, self->cells + moved->cells[i], node, gradient, hessian);
  if (tether != NULL) {
    pf_vec3_sub (start, tether->origin, step);
    pf_mat3_apply (tether->a, step, step);
    pf_vec3_sub (step, tether->b, step);
    pf_vec3_add_scaled (gradient, 2, step, gradient);
    for (int k = 0; k < 9; k++)
      hessian[k] += 2 * tether->a[k];
  }
  pf_mat3_invert (hessian, hessian);
  pf_mat3_apply (hessian, gradient, step);

  /* Newton's step is short on so steep an energy, so a longer one is tried first. */
  for (int i = 0; i < 4; i++) {
    pf_vec3_add_scaled (start, -(tether == NULL ? 1.6 : 1.2) / (1 << i), step, moved->position);
    if (get_energy (self, moved, tether) < energy)
      return;
  }
  pf_vec3_copy (start, moved->position);
}
