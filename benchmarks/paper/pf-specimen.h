/* A tet mesh whose true deformation is known at every vertex, with exact points on it. */
#pragma once

#include "pf-trial.h"

typedef struct {
  PfTetMesh *mesh;
  double *truth;    /* n_vertices x 3; at first the mesh's own positions */
  GArray *points;   /* PfPoint */
  PfFitter *fitter; /* of this very mesh, with its vertices and tets in their order */
  PfGraph *graph;
  PfCholesky *matrix;
} PfSpecimen;

/* A box of cubes with an edge of @cell mm. It runs along x from 0, and is centred in y and z. */
PfSpecimen *pf_specimen_new_box (int nx, int ny, int nz, double cell);

/* A long lumpy body of about n_tets, in equilibrium under a known plastic strain that bends it,
 * shears it, swells one end and thins the other. @strain gets a new array of that (n_tets x 6). */
PfSpecimen *pf_specimen_new_strained (int n_tets, double **strain);

void pf_specimen_free (PfSpecimen *self);

/* The mesh at rest, in the default material. One such state may be used at a time. */
PfPlasticState *pf_specimen_dup_state (const PfSpecimen *self);

/* Adds a point at a vertex's true position. */
void pf_specimen_add_point (PfSpecimen *self, PfPointKind kind, int vertex);

/* A new array of @count evenly spread vertices of the boundary. */
int *pf_specimen_pick_boundary (const PfSpecimen *self, int count);

/* Records the rest positions, the true ones, the boundary and the points, for pictures. */
void pf_specimen_describe (const PfSpecimen *self, JsonObject *out);

/* As pf_trial_run (), with the precision of exact points. It also records the vertices, and their
 * distances from their true positions. */
PfFitResult *pf_specimen_fit (const PfSpecimen *self, PfMethod method, JsonObject *parent,
                              JsonObject **record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfSpecimen, pf_specimen_free)
