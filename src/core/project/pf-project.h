/* What the user has made: a scan, and organs with their points and results.
 *
 * A project is a value. One that a document or a worker holds never changes; to edit, take a
 * copy, which shares everything that stays the same, and change that. So equal pointers mean
 * equal content, for projects, organs, surfaces and results alike. */
#pragma once

#include "core/fit/pf-fitter.h"
#include "core/mesh/pf-surface.h"
#include "core/scan/pf-scan.h"

#define PF_DEFAULT_TETS 20000

/* The scan_path of the built-in example, whose scan is made anew and has no file. */
#define PF_EXAMPLE_SCAN_PATH "plastifit:example"

typedef struct {
  guint id;   /* unique in the project, never 0 */
  char *name; /* see pf_project_rename_organ () */
  float color[3];
  gboolean visible;
  gboolean fixed;     /* a bone that lies in the scan as it is, and is not fitted */
  gboolean bone;      /* a bone that is fitted: it does not yield when organs are separated */
  PfSurface *surface; /* the template; never NULL */
  gboolean mirrored;  /* its x, and that of places on it, is the opposite of its file's */
  int n_tets;         /* wanted */
  PfFitOptions options;
  gboolean has_pose; /* the user placed the template by hand */
  PfTransform pose;
  GArray *points;      /* PfPoint */
  PfFitResult *result; /* NULL until fitted */
  guint64 fitted_from; /* the digest of the points and settings that gave the result */
} PfOrgan;

typedef struct {
  PfScan *scan;    /* NULL where there is none, or it is not loaded */
  char *scan_path; /* absolute, or NULL where the project has no scan */
  char *scan_series;
  char *scan_fingerprint;
  GPtrArray *organs; /* PfOrgan */
  guint next_id;
} PfProject;

PfProject *pf_project_new (void);
PfProject *pf_project_copy (const PfProject *self);
PfProject *pf_project_ref (const PfProject *self);
void pf_project_unref (PfProject *self);

const PfOrgan *pf_project_get_organ (const PfProject *self, guint index);
const PfOrgan *pf_project_find_organ (const PfProject *self, guint id); /* or NULL */

/* The point with this id, or NULL. @organ, which may be NULL, is set to its owner. */
const PfPoint *pf_project_find_point (const PfProject *self, guint id, const PfOrgan **organ);

/* The click precision that the scan's voxels allow, in mm; never finer than the default. */
double pf_project_guess_precision (const PfProject *self);

/* These change a fresh copy. */
void pf_project_set_scan (PfProject *self, const PfScan *scan);
PfOrgan *pf_project_add_organ (PfProject *self, const char *name, const PfSurface *surface);
PfOrgan *pf_project_edit_organ (PfProject *self, guint id); /* unshares it; NULL if it is gone */
void pf_project_remove_organ (PfProject *self, guint id);

/* Files and commands know an organ by its name, so one that is taken gets a number, as in "rib 2".
 * The same goes for an organ that is added, or read from a file. */
void pf_project_rename_organ (PfProject *self, guint id, const char *name);

/* Gives an organ the result of its present points, or none. Attachments on it move along. */
void pf_project_set_result (PfProject *self, guint organ, const PfFitResult *result);

/* The same for a result that was made from @fitted, an earlier state of the organ. Returns FALSE,
 * and does nothing, where the organ is gone or has another template by now. */
gboolean pf_project_accept_fit (PfProject *self, const PfOrgan *fitted, const PfFitResult *result);

/* Another template in the same frame, such as a subdivided one. The result is dropped. */
void pf_project_set_template (PfProject *self, guint organ, const PfSurface *surface);

/* Mirrors the template, and the places on it that points refer to. The result is dropped. */
void pf_project_mirror_organ (PfProject *self, guint organ);

/* As pf_points_add (), with a new id, and a numbered name where @name is NULL. */
PfPoint *pf_project_add_point (PfProject *self, guint organ, PfPointKind kind, const char *name,
                               const double *position, const double *template_position);

/* Appends copies of @points (PfPoint) with new ids, and numbers those that have no name. */
void pf_project_add_points (PfProject *self, guint organ, const GArray *points);

/* Puts @markers, which may be NULL for none, in place of the organ's automatic ones. */
void pf_project_set_automatic_markers (PfProject *self, guint organ, const GArray *markers);

PfPoint *pf_project_edit_point (PfProject *self, guint id); /* NULL if it is gone */
void pf_project_remove_point (PfProject *self, guint id);

/* Keeps one state of an organ beyond its project. */
PfOrgan *pf_organ_ref (const PfOrgan *self);
void pf_organ_unref (PfOrgan *self);

/* Where the unfitted template lies in the scan: by its pairs, by hand, or by its last fit. */
gboolean pf_organ_get_start_pose (const PfOrgan *self, PfTransform *pose);

/* Where the template's vertices lie in the scan (n x 3), or NULL until the organ is fitted. */
const double *pf_organ_get_positions (const PfOrgan *self);

/* Takes n places of the template (n x 3) into the scan. FALSE until the organ is fitted. */
gboolean pf_organ_carry (const PfOrgan *self, const double *points, int n, double *out);

/* Takes the template positions of @points from the frame of the template's file to the organ's, or
 * back. Files of points always have the former, so that they serve for both sides of the body. */
void pf_organ_reframe_points (const PfOrgan *self, GArray *points);

/* Whether it has a result, and its points or settings have changed since. */
gboolean pf_organ_is_stale (const PfOrgan *self);

/* Whether two states of an organ have the same points, settings and pose, as far as a fit cares. */
gboolean pf_organ_fits_alike (const PfOrgan *self, const PfOrgan *other);

/* The organ's points, options and pose. The problem borrows from the organ. */
PfFitProblem pf_organ_get_problem (const PfOrgan *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfProject, pf_project_unref)
