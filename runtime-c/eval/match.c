#include "eval/match.h"

#include "eval/evaluate.h"
#include "eval/variables.h"
#include "graph/walk.h"

enum { ARGUMENT, MATCH };

static sp_value new_match(uint32_t level, sp_value exposed) {
  return sp_new_function2(SP_SYMBOL_MATCH, level, exposed, SP_UNIT);
}

sp_value sp_new_match(void) {
  sp_logic.has_matched = true;
  return new_match(sp_view.level, SP_NIL);
}

sp_value sp_step_match(sp_node *self) {
  SP_PART(LOGIC);
  uint32_t outer = sp_open_node(self);
  sp_depend(sp_leaf_for(self));
  return sp_close_node(self, outer, SP_TRUE);
}

sp_value sp_new_matched(sp_value argument, sp_value match) {
  if (!sp_is_node(argument)) return argument;
  return sp_new_function2(SP_SYMBOL_MATCHED, sp_view.level, argument, match);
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
  match = sp_follow(match);
  if (sp_is_value(match)) return;
  argument = sp_follow(argument);
  if (!sp_is_node(argument) || !sp_size_of(sp_node_of(argument))) return;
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

/* Adds the other variables and the calls that it meets to `open`, if that is given. */
static bool search(sp_value term, sp_value variable, size_t most, sp_value *open) {
  sp_walk walk = {0};
  bool is_found = false;
  for (sp_walk_to(&walk, term); walk.later.length && most > 0 && !is_found; most--) {
    term = sp_follow(sp_vector_pop(&walk.later));
    if (!sp_is_node(term)) continue;
    if (sp_is_value(term)) sp_walk_into(&walk, sp_node_of(term));
    else if (term == variable) is_found = true;
    else if (open) *open = sp_push(term, *open);
  }
  sp_poll_charge(sp_end_walk(&walk));
  return is_found;
}

bool sp_holds_variable(sp_value term, sp_value variable, size_t most) {
  return search(term, variable, most, NULL);
}

/* Values need not be searched twice, so the match keeps only what was open in them. */
bool sp_is_exposed(sp_value variable, sp_value match) {
  match = sp_follow(match);
  sp_value exposed = sp_first(match), open = SP_NIL;
  if (exposed == SP_NIL) return false;
  if (search(exposed, variable, SIZE_MAX, &open)) return true;
  uint32_t leaf = sp_leaf_for(sp_node_of(match));
  sp_depend(leaf);
  sp_assign(sp_node_of(match), new_match(leaf, open), leaf);
  return false;
}
