/* Brings files into a window, one after another, in the order that makes sense: a project or case,
 * the scan, templates, and then points. Emits "changed" when it starts and stops being busy. */
#pragma once

#include <gio/gio.h>

typedef struct PfWorkbench PfWorkbench;

#define PF_TYPE_OPENER (pf_opener_get_type ())
G_DECLARE_FINAL_TYPE (PfOpener, pf_opener, PF, OPENER, GObject)

/* What a file is opened as, in the order of opening. */
typedef enum {
  PF_OPEN_NOTHING,  /* an empty project; takes no path */
  PF_OPEN_EXAMPLE,  /* takes no path */
  PF_OPEN_RECOVERY, /* the path is an autosave's slot, or empty for the newest */
  PF_OPEN_PROJECT,  /* or a case */
  PF_OPEN_SCAN,
  PF_OPEN_TEMPLATE, /* this and the next two are a mesh or a label map */
  PF_OPEN_BONE,
  PF_OPEN_REFERENCE,
  PF_OPEN_POINTS, /* of the kind that the file suggests */
  PF_OPEN_LANDMARKS,
  PF_OPEN_MARKERS,
  PF_OPEN_ATTACHMENTS,
} PfOpenAs;

PfOpener *pf_opener_new (PfWorkbench *bench);

void pf_opener_open (PfOpener *self, PfOpenAs as, const char *path);

/* Opens each as what it is. */
void pf_opener_open_any (PfOpener *self, const char *const *paths);

gboolean pf_opener_is_busy (PfOpener *self);
