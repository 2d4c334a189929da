/* A tree of axis-aligned boxes over simplices (triangles or tets), four children to a node, so
 * that one vector instruction tests them all. Queries do not change it. */
#pragma once

#include <glib.h>

typedef struct PfBoxTree PfBoxTree;

/* Looks at one simplex. Returns how far the search must still reach: @reach, or less. */
typedef double (*PfBoxSearch) (int simplex, double reach, gpointer data);

/* Looks at one simplex. Returns FALSE to end the search. */
typedef gboolean (*PfBoxVisit) (int simplex, gpointer data);

/* @simplices is n x n_corners, and indexes positions (rows of three). Neither is kept. */
PfBoxTree *pf_box_tree_new (const double *positions, const int *simplices, int n, int n_corners);
void pf_box_tree_free (PfBoxTree *self);

/* Fits the boxes to the same simplices at new positions. */
void pf_box_tree_refit (PfBoxTree *self, const double *positions, const int *simplices);

/* Searches the simplices whose boxes are within the square root of @reach, near ones first. */
void pf_box_tree_search_near (const PfBoxTree *self, const double point[3], double reach,
                              PfBoxSearch search, gpointer data);

/* Searches the simplices whose boxes meet origin + t direction for 0 <= t <= @reach. */
void pf_box_tree_search_ray (const PfBoxTree *self, const double origin[3],
                             const double direction[3], double reach, PfBoxSearch search,
                             gpointer data);

/* Visits the simplices whose boxes meet the box around n points (n x 3). Returns FALSE where a
 * visit ended the search. */
gboolean pf_box_tree_visit (const PfBoxTree *self, const double *points, int n, PfBoxVisit visit,
                            gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfBoxTree, pf_box_tree_free)
