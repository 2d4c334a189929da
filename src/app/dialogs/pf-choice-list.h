/* A list to tick one or several things in, for the body of a question. */
#pragma once

#include <adwaita.h>

#define PF_TYPE_CHOICE_LIST (pf_choice_list_get_type ())
G_DECLARE_FINAL_TYPE (PfChoiceList, pf_choice_list, PF, CHOICE_LIST, AdwBin)

typedef struct {
  int value;
  const char *title;     /* plain text */
  const char *subtitle;  /* the same, or NULL */
  GdkPaintable *picture; /* or NULL */
  gboolean ticked;
  gboolean unavailable;
} PfChoice;

PfChoiceList *pf_choice_list_new (gboolean several);
void pf_choice_list_add (PfChoiceList *self, const PfChoice *choice);

/* The int values of the ticked choices, in their order. */
GArray *pf_choice_list_dup_ticked (PfChoiceList *self);
