/* The iterates that led to the active organ's result, to be looked at again. */
#pragma once

#include "app/pf-workspace.h"

typedef struct PfReplay PfReplay;

PfReplay *pf_replay_new (PfWorkspace *workspace);
void pf_replay_free (PfReplay *self);

void pf_replay_clear (PfReplay *self);

/* Adds an iterate, or the result after them. A long fit is thinned, to bound the memory. */
void pf_replay_add (PfReplay *self, const PfFitResult *frame);

/* How many frames there are: 0 unless the last of them is the active organ's result. */
guint pf_replay_get_length (const PfReplay *self);

/* Which frame the views show. */
guint pf_replay_get_position (const PfReplay *self);
void pf_replay_seek (PfReplay *self, guint position);

/* Shows the result again. */
void pf_replay_leave (PfReplay *self);
