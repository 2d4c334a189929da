/* The pattern of a symmetric sparse matrix, with an order of elimination that keeps its factor
 * sparse. It never changes once built. */
#pragma once

#include <glib.h>

typedef struct {
  int n_nodes;
  int *starts; /* n_nodes + 1 */
  int *lower;  /* from starts[j] on: the neighbours of j that are below it, rising, and then j */
  int *order;  /* n_nodes, by nested dissection; NULL where the memory ran out */
} PfGraph;

/* Joins every two nodes of each clique. @cliques is n_cliques x clique_size. */
PfGraph *pf_graph_new (int n_nodes, const int *cliques, int n_cliques, int clique_size);
void pf_graph_free (PfGraph *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfGraph, pf_graph_free)
