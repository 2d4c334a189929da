/* The iterates that led to the active organ's result. */
#include "app/work/pf-replay.h"

#define MAX_FRAMES 96

struct PfReplay {
  PfWorkspace *workspace;
  GPtrArray *frames; /* PfFitResult */
  guint organ;       /* which is shown at an earlier frame, or 0 */
  guint position;    /* that frame */
};

PfReplay *
pf_replay_new (PfWorkspace *workspace)
{
  PfReplay *self = g_new0 (PfReplay, 1);

  self->workspace = g_object_ref (workspace);
  self->frames = g_ptr_array_new_with_free_func ((GDestroyNotify) pf_fit_result_unref);
  return self;
}

void
pf_replay_free (PfReplay *self)
{
  if (self == NULL)
    return;
  g_object_unref (self->workspace);
  g_ptr_array_unref (self->frames);
  g_free (self);
}

void
pf_replay_clear (PfReplay *self)
{
  pf_replay_leave (self);
  g_ptr_array_set_size (self->frames, 0);
}

void
pf_replay_add (PfReplay *self, const PfFitResult *frame)
{
  /* The first iterates move most, so every second one of the later half gives way. */
  if (self->frames->len == MAX_FRAMES)
    for (guint i = MAX_FRAMES - 2; i >= MAX_FRAMES / 2; i -= 2)
      g_ptr_array_remove_index (self->frames, i);
  g_ptr_array_add (self->frames, pf_fit_result_ref (frame));
}

guint
pf_replay_get_length (const PfReplay *self)
{
  const PfOrgan *organ = pf_workspace_get_organ (self->workspace);
  guint length = self->frames->len;

  if (organ == NULL || length == 0 || g_ptr_array_index (self->frames, length - 1) != organ->result)
    return 0;
  return length;
}

guint
pf_replay_get_position (const PfReplay *self)
{
  return self->organ != 0 ? self->position : MAX (pf_replay_get_length (self), 1) - 1;
}

void
pf_replay_seek (PfReplay *self, guint position)
{
  if (position + 1 >= pf_replay_get_length (self)) {
    pf_replay_leave (self);
    return;
  }
  self->organ = pf_workspace_get_organ (self->workspace)->id;
  self->position = position;
  pf_workspace_set_iterate (self->workspace, self->organ,
                            g_ptr_array_index (self->frames, position));
}

void
pf_replay_leave (PfReplay *self)
{
  guint organ = self->organ;

  self->organ = 0;
  if (organ != 0)
    pf_workspace_set_iterate (self->workspace, organ, NULL);
}
