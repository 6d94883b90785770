#include "search/slots.h"

static SP_PER_THREAD struct { sp_slot *slots; /* those that hold a value */ } kept;

void sp_fill_slot(sp_slot *slot, sp_value value) {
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
