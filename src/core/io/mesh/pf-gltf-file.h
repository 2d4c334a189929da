/* The parts of a glTF or GLB file: its JSON, and the numbers and images that this refers to. */
#pragma once

#include "core/io/pf-cursor.h"
#include "core/io/pf-json.h"
#include "core/mesh/pf-surface.h"

typedef struct PfGltfFile PfGltfFile;

/* Borrows the bytes of @file. */
PfGltfFile *pf_gltf_file_new (PfCursor file, const char *path, GError **error);
void pf_gltf_file_free (PfGltfFile *self);

JsonObject *pf_gltf_file_get_root (const PfGltfFile *self);

/* An item of one of the root's lists, or NULL. */
JsonObject *pf_gltf_file_get_item (const PfGltfFile *self, const char *list, int index);

/* The values of an accessor, as n x @width. */
double *pf_gltf_file_read_accessor (PfGltfFile *self, int index, int width, int *n, GError **error);

/* Lends a material one of the file's images, unless that is missing or of an unknown format. */
void pf_gltf_file_load_image (PfGltfFile *self, int index, PfSurfaceMaterial *material);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PfGltfFile, pf_gltf_file_free)
