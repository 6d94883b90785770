#include "slots.h"

#include "actions.h"
#include "copy.h"
#include "sprite_external.h"

/* The slots that hold a value. */
static sp_slot *slots;

void sp_keep(sp_slot *slot, sp_value value) {
  /* What one task has evaluated may look unevaluated to the next. */
  value = sp_alone && sp_depth == 0 ? sp_follow(value) : sp_copy_graph(value, 0, sp_trunk);
  if (!slot->value) {
    if ((slot->next = slots)) slots->link = &slot->next;
    *(slot->link = &slots) = slot;
  }
  slot->value = value;
}

void sp_release(sp_slot *slot) {
  if (!slot->value) return;
  if ((*slot->link = slot->next)) slot->next->link = slot->link;
  *slot = (sp_slot){0};
}

void sp_visit_slots(void (*visit)(sp_value *)) {
  for (sp_slot *slot = slots; slot; slot = slot->next) visit(&slot->value);
}

void sp_release_slots(void) {
  while (slots) sp_release(slots);
}
