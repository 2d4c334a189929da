/* The error domain of the whole program. Messages are translated, name the file where there is
 * one, and say the cause. Cancellation is G_IO_ERROR_CANCELLED. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define PF_ERROR (pf_error_quark ())

typedef enum {
  PF_ERROR_FORMAT,  /* a file is damaged, or is not what it should be */
  PF_ERROR_INPUT,   /* the input is well formed but cannot be used */
  PF_ERROR_LIMIT,   /* the input is past a limit of pf-limits.h */
  PF_ERROR_VERSION, /* a project comes from a newer release */
  PF_ERROR_MESHING, /* no tetrahedral mesh could be made */
  PF_ERROR_FIT,     /* no fit could be made */
} PfError;

GQuark pf_error_quark (void);

/* Sets @error in PF_ERROR and returns FALSE, so that a failure is one statement. */
gboolean pf_fail (GError **error, PfError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

G_END_DECLS
