#include "match.h"

#include "evaluate.h"
#include "vector.h"

bool sp_has_matched;

enum { ARGUMENT, MATCH };

static sp_value new_match(uint32_t level, sp_value exposed) {
  return sp_new_function2(SP_SYMBOL_MATCH, level, exposed, SP_UNIT);
}

sp_value sp_new_match(void) {
  sp_has_matched = true;
  return new_match(sp_level, SP_NIL);
}

sp_value sp_step_match(sp_node *self) {
  uint32_t outer = sp_open_node(self);
  sp_depend(sp_leaf_for(self));
  return sp_close_node(self, outer, SP_TRUE);
}

sp_value sp_new_matched(sp_value argument, sp_value match) {
  if (!sp_is_node(argument)) return argument;
  return sp_new_function2(SP_SYMBOL_MATCHED, sp_level, argument, match);
}

bool sp_is_repeated(sp_value pattern, sp_value match) {
  if (sp_has_symbol(sp_follow(pattern), SP_SYMBOL_LOOP)) return false;
  for (; sp_is_indirection(pattern); pattern = sp_first(pattern)) {
    if (!sp_has_symbol(pattern, SP_SYMBOL_MATCHED)) continue;
    if (sp_follow(sp_get(pattern, MATCH)) == sp_follow(match)) return true;
  }
  return false;
}

void sp_expose(sp_value argument, sp_value match) {
  argument = sp_follow(argument);
  if (!sp_is_node(argument) || !sp_size_of(sp_node_of(argument))) return;
  match = sp_follow(match);
  if (sp_is_value(match)) return;
  uint32_t leaf = sp_leaf_for(sp_node_of(match));
  sp_depend(leaf);
  sp_value exposed = sp_first(match);
  if (exposed != SP_NIL && sp_follow(sp_first(exposed)) == argument) return;
  sp_assign(sp_node_of(match), new_match(leaf, sp_push(argument, exposed)), leaf);
}

void sp_expose_along(sp_value indirection) {
  for (; sp_is_indirection(indirection); indirection = sp_first(indirection)) {
    if (!sp_has_symbol(indirection, SP_SYMBOL_MATCHED)) continue;
    sp_expose(sp_get(indirection, ARGUMENT), sp_get(indirection, MATCH));
  }
}

bool sp_is_exposed(sp_value variable, sp_value match) {
  sp_value exposed = sp_first(sp_follow(match));
  return exposed != SP_NIL && sp_holds_variable(exposed, variable, SIZE_MAX);
}

/* A term may be cyclic, so a node that has been seen has no fields until the end. */
bool sp_holds_variable(sp_value term, sp_value variable, size_t most) {
  sp_vector later = {0}, seen = {0};
  for (;; term = sp_vector_pop(&later)) {
    term = sp_follow(term);
    if (term == variable || most-- == 0) break;
    sp_node *node = sp_node_of(term);
    if (sp_is_node(term) && sp_is_value(term) && sp_size_of(node) && node->mark != SP_MARK_STATIC) {
      for (uint32_t index = sp_size_of(node); index-- > 0;) {
        if (sp_is_node(node->field[index])) sp_vector_push(&later, node->field[index]);
      }
      sp_vector_push(&seen, term);
      sp_vector_push(&seen, node->head);
      node->head = SP_VALUE_HEAD(SP_SYMBOL_RECORD, 0);
    }
    if (!later.length) break;
  }
  sp_poll_charge(seen.length / 2);
  while (seen.length) {
    uint32_t head = (uint32_t)sp_vector_pop(&seen);
    sp_node_of(sp_vector_pop(&seen))->head = head;
  }
  sp_vector_free(&later);
  sp_vector_free(&seen);
  return term == variable;
}
