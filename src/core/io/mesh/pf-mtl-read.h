/* The material libraries of an OBJ file. */
#pragma once

#include "core/mesh/pf-surface.h"

typedef struct PfMtl PfMtl;

PfMtl *pf_mtl_new (void);
void pf_mtl_free (PfMtl *self);

/* Adds the library that the file at @path calls @name. Returns FALSE where it is missing. */
gboolean pf_mtl_add_library (PfMtl *self, const char *path, const char *name);

/* A material with its image loaded, for the caller to clear. An unknown name gives a plain one. */
PfSurfaceMaterial pf_mtl_make_material (PfMtl *self, const char *name);

/* The name of the one material that the libraries hold; NULL if they hold none or several. */
const char *pf_mtl_get_only_name (const PfMtl *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfMtl, pf_mtl_free)
