#include "core/pf-error.h"

G_DEFINE_QUARK (pf_error, pf_error)

gboolean
pf_fail (GError **error, PfError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (error, g_error_new_valist (PF_ERROR, code, format, args));
  va_end (args);
  return FALSE;
}
