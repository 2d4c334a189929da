/* A closed manifold triangle surface that can be edited. Half-edges are numbered as in
 * pf-topology.h. Edits leave gaps in the arrays, which pf_shell_compact () closes. */
#pragma once

#include "core/mesh/pf-topology.h"

typedef struct {
  double position[3];
  double size; /* the length wanted of its edges */
  int edge;    /* a half-edge that starts here, or -1 once the vertex is gone */
} PfShellVertex;

typedef struct {
  int n_vertices, vertex_capacity;
  PfShellVertex *vertices;
  int n_edges, edge_capacity; /* half-edges: three for each triangle */
  int *starts;                /* by half-edge: its first vertex, or -1 once it is gone */
  int *mates;                 /* by half-edge: the one that runs back */
} PfShell;

/* Runs over the half-edges that start at a vertex. */
#define PF_SHELL_FOR_EDGES(shell, vertex, e)                                                       \
  for (int e##_first = (shell)->vertices[vertex].edge, (e) = e##_first; (e) >= 0;                  \
       (e) = pf_shell_turn (shell, e, e##_first))

static inline int
pf_shell_turn (const PfShell *self, int edge, int first)
{
  int next = self->mates[pf_edge_previous (edge)];

  return next == first ? -1 : next;
}

static inline int
pf_shell_get_end (const PfShell *self, int edge)
{
  return self->starts[pf_edge_next (edge)];
}

/* The third vertex of the half-edge's triangle. */
static inline int
pf_shell_get_apex (const PfShell *self, int edge)
{
  return self->starts[pf_edge_previous (edge)];
}

static inline double *
pf_shell_at (const PfShell *self, int vertex)
{
  return self->vertices[vertex].position;
}

PfShell *pf_shell_new (const double *positions, int n_vertices, const int *triangles,
                       int n_triangles, double size);
void pf_shell_free (PfShell *self);

/* Keeps only the connected piece with the most vertices, and closes the gaps. */
void pf_shell_compact (PfShell *self);

double *pf_shell_dup_positions (const PfShell *self); /* n_vertices x 3 */

/* The normal of the half-edge's triangle, twice as long as its area. */
void pf_shell_get_face_normal (const PfShell *self, int edge, double normal[3]);
void pf_shell_get_vertex_normal (const PfShell *self, int vertex, double normal[3]);

/* The half-edge from one vertex to another, or -1. */
int pf_shell_find_edge (const PfShell *self, int from, int to);

/* A vertex that closes a loop of three edges with this one but no triangle, or -1. The edge can be
 * collapsed only where there is none. */
int pf_shell_find_loop (const PfShell *self, int edge);

/* Merges the half-edge's end into its start. */
void pf_shell_collapse (PfShell *self, int edge);

/* Joins the two apexes instead. They must not be joined yet. */
void pf_shell_flip (PfShell *self, int edge);

/* Adds a vertex at the middle. */
void pf_shell_split (PfShell *self, int edge);

/* Cuts along the loop that the half-edge forms with @third, and closes both openings. */
void pf_shell_cut (PfShell *self, int edge, int third);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfShell, pf_shell_free)
