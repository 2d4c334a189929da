/* Pieces of text, set by Pango with a dark halo, and kept side by side in one texture. */
#pragma once

#include "render/pf-programs.h"

#define PF_ATLAS_SIZE 2048

typedef struct PfAtlas PfAtlas;

typedef struct {
  int size; /* logical pixels */
  gboolean bold;
  int wrap; /* the width at which lines are broken and centred, or 0 */
} PfFont;

typedef struct {
  int x, y, width, height; /* texels, which are device pixels */
} PfAtlasEntry;

PfAtlas *pf_atlas_new (void);
void pf_atlas_free (PfAtlas *self);

void pf_atlas_bind (const PfAtlas *self);

/* Finds or adds a text. Returns NULL where the atlas is full. */
const PfAtlasEntry *pf_atlas_find (PfAtlas *self, const char *text, PfFont font, int scale);

/* Forgets every text, to make room. */
void pf_atlas_reset (PfAtlas *self);
