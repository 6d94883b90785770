#include "search/slots.h"

#include "eval/world.h"
#include "search/copy.h"
#include "sprite_external.h"

static SP_PER_THREAD struct { sp_slot *slots; /* those that hold a value */ } kept;

void sp_keep(sp_slot *slot, sp_value value) {
  /* What one task has evaluated may look unevaluated to the next. */
  value = sp_is_alone() && sp_view.depth == 0 ? sp_follow(value)
                                              : sp_copy_graph(value, 0, sp_view.trunk);
  if (!slot->value) {
    if ((slot->next = kept.slots)) kept.slots->link = &slot->next;
    *(slot->link = &kept.slots) = slot;
  }
  slot->value = value;
}

void sp_release(sp_slot *slot) {
  if (!slot->value) return;
  if ((*slot->link = slot->next)) slot->next->link = slot->link;
  *slot = (sp_slot){0};
}

void sp_visit_slots(void (*visit)(sp_value *)) {
  for (sp_slot *slot = kept.slots; slot; slot = slot->next) visit(&slot->value);
}

void sp_release_slots(void) {
  while (kept.slots) sp_release(kept.slots);
}
