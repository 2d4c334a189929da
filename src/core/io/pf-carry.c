/* Carries the content of one file through a fit into another. */
#include "config.h"

#include "core/io/pf-carry.h"

#include <glib/gi18n-lib.h>

#include "core/io/pf-file.h"
#include "core/io/pf-read-private.h"
#include "core/io/pf-read.h"
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"

/* Points as the vertices of a surface with no face. Of a landmark, its template half counts. */
static PfSurface *
make_cloud (const GArray *points)
{
  g_autofree double *positions = g_new (double, 3 * points->len);

  for (guint i = 0; i < points->len; i++) {
    const PfPoint *point = pf_points_get (points, i);

    pf_vec3_copy (point->has_template_position ? point->template_position : point->position,
                  positions + 3 * i);
  }
  return pf_surface_new (positions, (int) points->len, NULL, 0);
}

/* @named, which may be NULL, gives the names. */
static GArray *
make_markers (const double *positions, int n, const GArray *named)
{
  GArray *markers = pf_points_new ();

  for (int i = 0; i < n; i++)
    pf_points_add (markers, PF_POINT_MARKER, named != NULL ? pf_points_get (named, i)->name : NULL,
                   positions + 3 * i, NULL);
  return markers;
}

static gboolean
check_format (const PfExportFormat *format, const PfSurface *surface, GError **error)
{
  gboolean holds_points = (format->flags & (PF_EXPORT_NEEDS_POINTS | PF_EXPORT_HOLDS_CLOUD)) != 0;

  if (format->flags & PF_EXPORT_SHOWS_PICTURE)
    return pf_fail (error, PF_ERROR_INPUT, _("A report cannot hold carried geometry."));
  if ((format->flags & PF_EXPORT_NEEDS_TETS) && surface->n_tets == 0)
    return pf_fail (error, PF_ERROR_INPUT,
                    _("This format holds tetrahedra, and the carried file has none."));
  if (surface->n_faces == 0 && !holds_points)
    return pf_fail (error, PF_ERROR_INPUT,
                    _("This format holds surfaces, and the carried file has only points."));
  return TRUE;
}

static PfSurface *
read_geometry (const char *path, GArray **points, GError **error)
{
  if (pf_file_get_kind (path) != PF_FILE_POINTS)
    return pf_read_surface_or_cloud (path, error);

  *points = pf_read_points (path, error);
  if (*points == NULL)
    return NULL;
  if ((*points)->len == 0) {
    pf_fail (error, PF_ERROR_INPUT, _("The file holds no points."));
    pf_file_prefix_error (error, path);
    return NULL;
  }
  return make_cloud (*points);
}

gboolean
pf_carry_file (const PfFitResult *result, const PfExport *settings, const char *from,
               const char *to, GError **error)
{
  const PfExportFormat *format = pf_export_find_format (to, error);
  g_autoptr (GArray) named = NULL;
  g_autoptr (PfSurface) surface = format != NULL ? read_geometry (from, &named, error) : NULL;

  if (surface == NULL)
    return FALSE;
  if (!check_format (format, surface, error))
    return pf_file_prefix_error (error, to);

  g_autofree double *positions = g_new (double, 3 * surface->n_vertices);
  g_autofree char *base = g_filename_display_basename (from);
  g_autofree char *name = pf_file_strip_suffix (base);
  g_autoptr (GArray) markers = NULL;

  pf_fit_result_carry (result, surface->positions, surface->n_vertices, positions);
  if (format->flags & PF_EXPORT_NEEDS_POINTS)
    markers = make_markers (positions, surface->n_vertices, named);

  PfExportOrgan organ = { name, { 0.8F, 0.8F, 0.8F }, surface, positions, NULL, markers };
  PfExport export = *settings;
  export.organs = &organ;
  export.n_organs = 1;
  return pf_export_write (&export, to, error);
}
