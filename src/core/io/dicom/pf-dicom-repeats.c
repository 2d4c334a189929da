/* Separates the volumes of a series that visits the same positions more than once. */
#include "core/io/dicom/pf-dicom-repeats.h"

#include <string.h>

#include "core/io/dicom/pf-dicom-decoder.h"
#include "core/math/pf-vec3.h"

#define SAME_POSITION 0.02 /* in pixels */

static const PfDicomImage *
get_image (const GPtrArray *images, guint index)
{
  return g_ptr_array_index (images, index);
}

static int
compare_depths (gconstpointer a, gconstpointer b, gpointer normal)
{
  double x = pf_vec3_dot ((*(const PfDicomImage *const *) a)->origin, normal);
  double y = pf_vec3_dot ((*(const PfDicomImage *const *) b)->origin, normal);

  return (x > y) - (x < y);
}

/* The end of the run of sorted images that share the position of the one at @start. */
static guint
find_run_end (const GPtrArray *images, guint start)
{
  const PfDicomImage *first = get_image (images, start);
  double normal[3], tolerance = SAME_POSITION * pf_vec3_length (first->axes[0]);
  guint end = start + 1;

  pf_dicom_image_get_normal (get_image (images, 0), normal);
  while (end < images->len && pf_vec3_dot (get_image (images, end)->origin, normal) <
                                pf_vec3_dot (first->origin, normal) + tolerance)
    end++;
  return end;
}

/* As numbers where they are numbers. */
static int
compare_values (const char *a, const char *b)
{
  if (a == b)
    return 0;

  double x = g_ascii_strtod (a, NULL), y = g_ascii_strtod (b, NULL);
  if (x < y || x > y)
    return x < y ? -1 : 1;
  return strcmp (a, b);
}

static int
compare_by_trait (gconstpointer a, gconstpointer b, gpointer trait)
{
  return compare_values ((*(const PfDicomImage *const *) a)->traits[GPOINTER_TO_INT (trait)],
                         (*(const PfDicomImage *const *) b)->traits[GPOINTER_TO_INT (trait)]);
}

static int
compare_by_all_traits (gconstpointer a, gconstpointer b, gpointer unused G_GNUC_UNUSED)
{
  int order = 0;

  for (int t = 0; t < PF_N_TRAITS && order == 0; t++)
    order = compare_by_trait (a, b, GINT_TO_POINTER (t));
  return order;
}

/* Whether each value of a trait stands for a volume. A trait that may vary from slice to slice
 * does so where it has no more values than a position has images, and is not merely the seam of
 * two acquisitions that continue each other. */
static gboolean
names_volumes (const GPtrArray *images, int trait)
{
  g_autoptr (GHashTable) values = g_hash_table_new (NULL, NULL);
  guint n_told_apart = 0, longest_run = 0, n_positions = 0;

  for (guint start = 0, end; start < images->len; start = end, n_positions++) {
    gboolean differs = FALSE;

    end = find_run_end (images, start);
    for (guint i = start; i < end; i++) {
      g_hash_table_add (values, (gpointer) get_image (images, i)->traits[trait]);
      differs |= get_image (images, i)->traits[trait] != get_image (images, start)->traits[trait];
    }
    n_told_apart += differs;
    longest_run = MAX (longest_run, end - start);
  }
  if (trait < PF_N_VOLUME_TRAITS)
    return n_told_apart > 0;
  return 4 * n_told_apart > n_positions && g_hash_table_size (values) <= longest_run;
}

static gboolean
separate_by_trait (GPtrArray *images, int trait, GPtrArray *volumes)
{
  gboolean clear = TRUE;

  g_ptr_array_sort_with_data (images, compare_by_trait, GINT_TO_POINTER (trait));
  for (guint i = 0; i < images->len;) {
    g_autoptr (GPtrArray) part = g_ptr_array_new ();
    const char *value = get_image (images, i)->traits[trait];

    while (i < images->len && get_image (images, i)->traits[trait] == value)
      g_ptr_array_add (part, images->pdata[i++]);
    clear &= pf_dicom_separate_repeats (part, volumes);
  }
  return clear;
}

static gboolean
is_copy (PfDicomDecoder decoders[2], const PfDicomImage *a, const PfDicomImage *b)
{
  g_autofree float *first = pf_dicom_decoder_dup_values (&decoders[0], a, NULL);
  g_autofree float *second = pf_dicom_decoder_dup_values (&decoders[1], b, NULL);

  return first != NULL && second != NULL &&
         memcmp (first, second, sizeof (float) * a->size[0] * a->size[1]) == 0;
}

/* The first image of each position goes to the first volume, the second to the second. */
static gboolean
separate_by_rank (GPtrArray *images, GPtrArray *volumes)
{
  PfDicomDecoder decoders[2] = { 0 };
  guint first_volume = volumes->len;
  gboolean clear = TRUE;

  for (guint start = 0, end; start < images->len; start = end) {
    gpointer *sorted = images->pdata;
    guint volume = first_volume;

    end = find_run_end (images, start);
    g_qsort_with_data (sorted + start, end - start, sizeof (gpointer), compare_by_all_traits, NULL);
    for (guint i = start; i < end; i++) {
      if (i > start && compare_by_all_traits (sorted + i - 1, sorted + i, NULL) == 0) {
        clear = clear && is_copy (decoders, sorted[i - 1], sorted[i]);
        continue;
      }
      if (volume == volumes->len)
        g_ptr_array_add (volumes, g_ptr_array_new ());
      g_ptr_array_add (volumes->pdata[volume++], sorted[i]);
    }
  }
  pf_dicom_decoder_clear (&decoders[0]);
  pf_dicom_decoder_clear (&decoders[1]);
  return clear;
}

gboolean
pf_dicom_separate_repeats (GPtrArray *images, GPtrArray *volumes)
{
  double normal[3];

  pf_dicom_image_get_normal (get_image (images, 0), normal);
  g_ptr_array_sort_with_data (images, compare_depths, normal);
  for (int trait = 0; trait < PF_N_TRAITS; trait++)
    if (names_volumes (images, trait))
      return separate_by_trait (images, trait, volumes);
  return separate_by_rank (images, volumes);
}
