#include "sets/literals.h"

#include "graph/heap.h"
#include "graph/symbols.h"
#include "graph/vector.h"
#include "os/cleanups.h"

/* A hash table with open addressing. An entry is a node's address, plus 1 if it has a hazard. */
typedef struct {
  sp_value *entry;
  size_t count, capacity;
} table;

static SP_PER_THREAD table known;

static void forget(void) {
  sp_free(known.entry);
  known = (table){0};
}

static sp_value *entry_for(sp_value node) {
  size_t place = (size_t)((node / sizeof node) * UINT64_C(0x9e3779b97f4a7c15) >> 32);
  for (;; place++) {
    sp_value *entry = &known.entry[place & (known.capacity - 1)];
    if (!*entry || *entry >> 1 == node >> 1) return entry;
  }
}

static void make_room(void) {
  static SP_PER_THREAD sp_cleanup cleanup;
  if (2 * known.count < known.capacity) return;
  sp_at_stop(&cleanup, forget);
  table old = known;
  known.capacity = old.capacity ? 2 * old.capacity : 16;
  size_t bytes = known.capacity * sizeof *known.entry;
  known.entry = memset(sp_malloc(bytes), 0, bytes);
  while (old.capacity-- > 0) {
    if (old.entry[old.capacity]) *entry_for(old.entry[old.capacity]) = old.entry[old.capacity];
  }
  sp_free(old.entry);
}

static bool has_fields(sp_value value) {
  return sp_is_node(value) && sp_size_of(sp_node_of(value));
}

static bool has_own_hazard(sp_value value) {
  return (sp_is_node(value) || sp_is_nullary(value)) && sp_symbols[sp_value_symbol(value)].hazards;
}

/* A literal has no cycles. A node waits on the stack until all its fields are known. */
bool sp_literal_has_hazard(sp_value literal) {
  if (!has_fields(literal)) return has_own_hazard(literal);
  sp_vector later = {0};
  for (make_room(); !*entry_for(literal); make_room()) {
    size_t waiting = later.length;
    sp_value node = waiting ? later.item[waiting - 1] : literal;
    bool has_hazard = has_own_hazard(node);
    for (uint32_t index = 0; index < sp_size_of(sp_node_of(node)); index++) {
      sp_value field = sp_get(node, index);
      if (!has_fields(field)) has_hazard |= has_own_hazard(field);
      else if (*entry_for(field)) has_hazard |= *entry_for(field) & 1;
      else sp_vector_push(&later, field);
    }
    if (later.length > waiting) continue;
    known.count += !*entry_for(node);
    *entry_for(node) = node | has_hazard;
    later.length -= waiting > 0;
  }
  sp_vector_free(&later);
  return *entry_for(literal) & 1;
}
