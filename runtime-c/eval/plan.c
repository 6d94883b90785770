#include "eval/plan.h"

#include "eval/choices.h"

SP_INLINE uint32_t listed_fields(sp_value head) {
  return head >> SP_HEAD_SIZE_SHIFT & SP_MAX_FIELDS;
}

static sp_value new_node(const sp_value *row, uint32_t level) {
  sp_value head = row[0];
  uint32_t symbol = (uint32_t)head >> SP_HEAD_SYMBOL_SHIFT, size = listed_fields(head);
  if (head & 1) return (sp_value)sp_new_value(symbol, size);
  if (symbol == SP_SYMBOL_CHOICE) return sp_new_choice_in(0, (uint32_t)sp_small_of(row[3]));
  if (symbol == SP_SYMBOL_FREE) return sp_new_free(level);
  return (sp_value)sp_new_function(symbol, size, level);
}

/* All the nodes are made before any field is filled, so they may refer to each other. */
void sp_build(const sp_value *plan, sp_value *slots, size_t inputs, size_t nodes, uint32_t level) {
  const sp_value *word = plan;
  for (size_t slot = inputs; slot < inputs + nodes; slot++) {
    slots[slot] = new_node(word, level);
    word += 1 + listed_fields(*word);
  }
  word = plan;
  for (size_t slot = inputs; slot < inputs + nodes; slot++) {
    uint32_t size = listed_fields(*word++);
    for (uint32_t index = 0; index < size; index++, word++) {
      if (index == SP_CHOICE_ID && sp_has_symbol(slots[slot], SP_SYMBOL_CHOICE)) continue;
      bool is_slot = sp_is_nullary(*word) && *word >= SP_SLOT(0);
      sp_node_of(slots[slot])->field[index] = is_slot ? slots[(*word - SP_SLOT(0)) >> 3] : *word;
    }
  }
}
