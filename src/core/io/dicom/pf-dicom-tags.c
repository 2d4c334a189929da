/* Numbers from the tags of a DICOM file. */
#include "core/io/dicom/pf-dicom-tags.h"

#include <math.h>
#include <string.h>

gboolean
pf_dicom_file_get_numbers (const PfDicomFile *self, int frame, PfDicomTag tag, int n, double *out)
{
  /* Backslashes separate the values, so a comma can only be a decimal one. */
  g_autofree char *text = g_strdelimit (pf_dicom_file_dup_text (self, frame, tag), ",", '.');
  char *rest = text, *end;

  for (int i = 0; i < n; i++) {
    if (rest == NULL)
      return FALSE;

    char *value = g_strstrip (strsep (&rest, "\\"));
    out[i] = g_ascii_strtod (value, &end);
    if (end == value || *end != '\0' || !isfinite (out[i]))
      return FALSE;
  }
  return TRUE;
}

double
pf_dicom_file_get_number (const PfDicomFile *self, int frame, PfDicomTag tag, double fallback)
{
  double number;

  return pf_dicom_file_get_numbers (self, frame, tag, 1, &number) ? number : fallback;
}

int
pf_dicom_file_get_count (const PfDicomFile *self, PfDicomTag tag, int fallback)
{
  double number = pf_dicom_file_get_number (self, 0, tag, fallback);

  return (int) CLAMP (number, 0, G_MAXINT);
}

gboolean
pf_dicom_file_mentions (const PfDicomFile *self, int frame, PfDicomTag tag, const char *text)
{
  g_autofree char *values = pf_dicom_file_dup_text (self, frame, tag);

  return strstr (values, text) != NULL;
}
