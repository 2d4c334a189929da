/* Sorts DICOM images into stacks: parallel slices of one series that make one volume. */
#include "config.h"

#include "core/io/dicom/pf-dicom-stack.h"

#include <glib/gi18n-lib.h>

#include "core/io/dicom/pf-dicom-repeats.h"
#include "core/math/pf-vec3.h"
#include "core/pf-error.h"

/* Of the step from pixel to pixel: how much two slices of a stack may differ, through rounding. */
#define AXIS_TOLERANCE 2e-3

#define ID_DIGITS 16

static void
stack_free (gpointer data)
{
  PfDicomStack *self = data;

  g_free (self->name);
  g_free (self->id);
  g_ptr_array_unref (self->slices);
  g_free (self->problem);
  g_free (self);
}

static void
add_stack (GPtrArray *stacks, GPtrArray *slices, char *problem)
{
  PfDicomStack *self = g_new0 (PfDicomStack, 1);

  self->slices = g_ptr_array_ref (slices);
  self->problem = problem;
  g_ptr_array_add (stacks, self);
}

static gboolean
share_folder (const PfDicomImage *a, const PfDicomImage *b)
{
  g_autofree char *first = g_path_get_dirname (a->path);
  g_autofree char *second = g_path_get_dirname (b->path);

  return g_str_equal (first, second);
}

/* For two images with one series UID, which an anonymiser may have emptied. */
static gboolean
belong_together (const PfDicomImage *a, const PfDicomImage *b)
{
  if (a->state != b->state || a->is_localizer != b->is_localizer || a->size[0] != b->size[0] ||
      a->size[1] != b->size[1])
    return FALSE;
  if (*a->series_uid == '\0' && (a->series_number != b->series_number || !share_folder (a, b)))
    return FALSE;
  for (int k = 0; k < 2 && a->state == PF_IMAGE_SOUND; k++)
    if (pf_vec3_distance (a->axes[k], b->axes[k]) > AXIS_TOLERANCE * pf_vec3_length (a->axes[k]))
      return FALSE;
  return TRUE;
}

/* A GPtrArray of images for each set of one series, size and orientation. */
static GPtrArray *
group_images (const PfDicomIndex *index)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GHashTable) by_series =
    g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_queue_free);

  for (guint i = 0; i < index->images->len; i++) {
    PfDicomImage *image = &g_array_index (index->images, PfDicomImage, i);

    if (!g_hash_table_contains (by_series, image->series_uid))
      g_hash_table_insert (by_series, (gpointer) image->series_uid, g_queue_new ());

    GQueue *known = g_hash_table_lookup (by_series, image->series_uid);
    GList *match = known->head;
    while (match != NULL && !belong_together (((GPtrArray *) match->data)->pdata[0], image))
      match = match->next;
    if (match == NULL) {
      g_ptr_array_add (groups, g_ptr_array_new ());
      g_queue_push_head (known, groups->pdata[groups->len - 1]);
      match = known->head;
    }
    g_ptr_array_add (match->data, image);
  }
  return groups;
}

static void
add_stacks_of_group (GPtrArray *stacks, GPtrArray *images)
{
  g_autoptr (GPtrArray) volumes =
    g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  char *problem = pf_dicom_image_describe_problem (images->pdata[0]);

  if (problem == NULL && !pf_dicom_separate_repeats (images, volumes))
    problem = g_strdup (_ ("Several different images share the same slice position, and no tag "
                           "tells them apart. Put each volume in a folder of its own."));
  if (problem != NULL)
    add_stack (stacks, images, problem);
  for (guint i = 0; problem == NULL && i < volumes->len; i++)
    add_stack (stacks, volumes->pdata[i], NULL);
}

/* Whether a damaged file may be a slice of this stack. Its series is in doubt where it ends before
 * the image's size, which comes later in a header. */
static gboolean
may_belong (const PfDicomImage *damaged, const PfDicomStack *stack)
{
  const PfDicomImage *slice = pf_dicom_stack_get_slice (stack, 0);

  if (damaged->size[0] == 0)
    return g_str_has_prefix (slice->series_uid, damaged->series_uid) &&
           share_folder (damaged, slice);
  return slice->series_uid == damaged->series_uid && slice->size[0] == damaged->size[0];
}

static void
spread_damage (const PfDicomIndex *index, GPtrArray *stacks)
{
  for (guint i = 0; i < index->images->len; i++) {
    const PfDicomImage *image = &g_array_index (index->images, PfDicomImage, i);

    if (image->state != PF_IMAGE_CUT_IN_HEADER && image->state != PF_IMAGE_CUT_IN_PIXELS)
      continue;
    for (guint s = 0; s < stacks->len; s++) {
      PfDicomStack *stack = stacks->pdata[s];

      if (stack->problem == NULL && may_belong (image, stack))
        stack->problem = pf_dicom_image_describe_problem (image);
    }
  }
}

gboolean
pf_dicom_stack_is_volume (const PfDicomStack *self)
{
  const PfDicomImage *first = pf_dicom_stack_get_slice (self, 0);

  return first->state == PF_IMAGE_SOUND && !first->is_localizer && self->slices->len > 1;
}

static int
compare_stacks (gconstpointer a, gconstpointer b)
{
  const PfDicomStack *x = *(PfDicomStack *const *) a, *y = *(PfDicomStack *const *) b;
  const PfDicomImage *p = pf_dicom_stack_get_slice (x, 0), *q = pf_dicom_stack_get_slice (y, 0);
  gint64 preferences[] = {
    pf_dicom_stack_is_volume (y) - pf_dicom_stack_is_volume (x),
    p->is_localizer - q->is_localizer,
    (gint64) y->slices->len - x->slices->len,
    (gint64) q->size[0] * q->size[1] - (gint64) p->size[0] * p->size[1],
    (gint64) p->state - q->state,
  };

  for (gsize i = 0; i < G_N_ELEMENTS (preferences); i++)
    if (preferences[i] != 0)
      return preferences[i] < 0 ? -1 : 1;
  return 0;
}

static void
assign_ids (GPtrArray *stacks)
{
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint s = 0; s < stacks->len; s++) {
    PfDicomStack *stack = stacks->pdata[s];
    const char *uid = pf_dicom_stack_get_slice (stack, 0)->series_uid;
    int count = GPOINTER_TO_INT (g_hash_table_lookup (counts, uid)) + 1;

    g_hash_table_insert (counts, (gpointer) uid, GINT_TO_POINTER (count));
    stack->name =
      count == 1 && *uid != '\0' ? g_strdup (uid) : g_strdup_printf ("%s#%d", uid, count);
    stack->id = g_compute_checksum_for_string (G_CHECKSUM_SHA256, stack->name, -1);
    stack->id[ID_DIGITS] = '\0';
  }
}

GPtrArray *
pf_dicom_stacks_find (const PfDicomIndex *index)
{
  g_autoptr (GPtrArray) groups = group_images (index);
  GPtrArray *stacks = g_ptr_array_new_with_free_func (stack_free);

  for (guint g = 0; g < groups->len; g++)
    add_stacks_of_group (stacks, groups->pdata[g]);
  spread_damage (index, stacks);
  g_ptr_array_sort (stacks, compare_stacks);
  assign_ids (stacks);
  return stacks;
}

/* The volume that a file is a slice of, or else the best stack of its series. */
static const PfDicomStack *
find_stack_of_file (const GPtrArray *stacks, const PfDicomImage *image)
{
  const PfDicomStack *best = NULL;

  for (guint s = 0; s < stacks->len; s++) {
    const PfDicomStack *stack = stacks->pdata[s];

    if (best == NULL && pf_dicom_stack_get_slice (stack, 0)->series_uid == image->series_uid)
      best = stack;
    if (image->n_frames == 1 && pf_dicom_stack_is_volume (stack) &&
        g_ptr_array_find (stack->slices, image, NULL))
      return stack;
  }
  return best;
}

const PfDicomStack *
pf_dicom_stacks_choose (const GPtrArray *stacks, const PfDicomIndex *index, const char *path,
                        const char *id, GError **error)
{
  const PfDicomStack *chosen = NULL;

  if (id == NULL && pf_dicom_is_collection (path))
    chosen = stacks->pdata[0];
  else if (id == NULL)
    chosen = find_stack_of_file (stacks, &g_array_index (index->images, PfDicomImage, 0));
  for (guint s = 0; chosen == NULL && s < stacks->len; s++) {
    const PfDicomStack *stack = stacks->pdata[s];

    if (g_strcmp0 (stack->id, id) == 0 || g_strcmp0 (stack->name, id) == 0)
      chosen = stack;
  }

  if (chosen == NULL)
    pf_fail (error, PF_ERROR_INPUT, _ ("There is no series %s."), id);
  else if (chosen->problem != NULL)
    pf_fail (error, PF_ERROR_FORMAT, "%s", chosen->problem);
  else
    return chosen;
  return NULL;
}
