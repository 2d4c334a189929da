/* A list to tick one or several things in. */
#include "app/dialogs/pf-choice-list.h"

#include "config.h"

#define PICTURE_SIZE 72

typedef struct {
  int value;
  GtkCheckButton *check;
} Item;

struct _PfChoiceList {
  AdwBin parent_instance;

  GtkListBox *box;
  GArray *items;
  gboolean several;
};

G_DEFINE_FINAL_TYPE (PfChoiceList, pf_choice_list, ADW_TYPE_BIN)

static void
pf_choice_list_finalize (GObject *object)
{
  g_array_unref (PF_CHOICE_LIST (object)->items);
  G_OBJECT_CLASS (pf_choice_list_parent_class)->finalize (object);
}

static void
pf_choice_list_class_init (PfChoiceListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = pf_choice_list_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, PF_RESOURCES "choice-list.ui");
  gtk_widget_class_bind_template_child (widget_class, PfChoiceList, box);
}

static void
pf_choice_list_init (PfChoiceList *self)
{
  self->items = g_array_new (FALSE, FALSE, sizeof (Item));
  gtk_widget_init_template (GTK_WIDGET (self));
}

PfChoiceList *
pf_choice_list_new (gboolean several)
{
  PfChoiceList *self = g_object_new (PF_TYPE_CHOICE_LIST, NULL);

  self->several = several;
  return self;
}

void
pf_choice_list_add (PfChoiceList *self, const PfChoice *choice)
{
  Item item = { choice->value, GTK_CHECK_BUTTON (gtk_check_button_new ()) };
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable-widget",
                                    item.check, "sensitive", !choice->unavailable, NULL);

  g_object_set (row, "title", choice->title, "subtitle", choice->subtitle, NULL);
  if (!self->several && self->items->len > 0)
    gtk_check_button_set_group (item.check, g_array_index (self->items, Item, 0).check);
  g_object_set (item.check, "active", choice->ticked, "valign", GTK_ALIGN_CENTER, NULL);
  adw_action_row_add_prefix (row, GTK_WIDGET (item.check));
  if (choice->picture != NULL) {
    GtkWidget *image = gtk_image_new_from_paintable (choice->picture);

    gtk_image_set_pixel_size (GTK_IMAGE (image), PICTURE_SIZE);
    gtk_widget_set_overflow (image, GTK_OVERFLOW_HIDDEN);
    gtk_widget_set_valign (image, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class (image, "thumbnail");
    adw_action_row_add_suffix (row, image);
  }
  gtk_list_box_append (self->box, GTK_WIDGET (row));
  g_array_append_val (self->items, item);
}

GArray *
pf_choice_list_dup_ticked (PfChoiceList *self)
{
  GArray *values = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; i < self->items->len; i++) {
    const Item *item = &g_array_index (self->items, Item, i);

    if (gtk_check_button_get_active (item->check))
      g_array_append_val (values, item->value);
  }
  return values;
}
