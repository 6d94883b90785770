#include "observers/reflect.h"

#include <stdlib.h>

#include "eval/variables.h"
#include "graph/vector.h"
#include "numbers/integer.h"
#include "observers/print.h"
#include "sprite_system.h"

sp_value sp_reflect_is_variable(sp_value value) { return sp_bool(sp_is_free(sp_follow(value))); }

sp_value sp_reflect_is_ground(sp_value term) {
  sp_vector later = {0};
  sp_vector_push(&later, term);
  bool ground = true;
  size_t nodes = 0;
  for (; ground && later.length; nodes++) {
    term = sp_follow(sp_vector_pop(&later));
    ground = sp_is_value(term);
    for (uint32_t index = sp_constructor_size(term); index-- > 0;) {
      sp_vector_push(&later, sp_get(term, index));
    }
  }
  sp_vector_free(&later);
  sp_poll_charge(nodes);
  return sp_bool(ground);
}

sp_value sp_reflect_identical(sp_value left, sp_value right) {
  return sp_bool(sp_is_free(sp_follow(left)) && sp_follow(left) == sp_follow(right));
}

#define ORDER(left, right) (((left) > (right)) - ((left) < (right)))

static uint64_t id_of(sp_value variable) {
  return sp_read_id(sp_node_of(variable)->field + SP_FREE_ID);
}

/* Variables come first, by age; then constructors in the order of their declaration. */
static int compare_roots(sp_value left, sp_value right) {
  if (sp_is_free(left) && sp_is_free(right)) return ORDER(id_of(left), id_of(right));
  if (sp_is_free(left) || sp_is_free(right)) return sp_is_free(left) ? -1 : 1;
  if (sp_is_small(left) || sp_has_symbol(left, SP_SYMBOL_BIG))
    return sp_integer_compare(left, right);
  if (sp_is_char(left)) return ORDER(left, right);
  if (sp_has_symbol(left, SP_SYMBOL_FLOAT)) return ORDER(sp_float_of(left), sp_float_of(right));
  return ORDER(sp_value_symbol(left), sp_value_symbol(right));
}

sp_value sp_reflect_compare(sp_value left, sp_value right) {
  sp_vector later = {0};
  int order;
  size_t pairs = 0;
  for (;; pairs++) {
    left = sp_follow(left);
    right = sp_follow(right);
    if ((order = compare_roots(left, right))) break;
    for (uint32_t index = sp_constructor_size(left); index-- > 0;) {
      sp_vector_push(&later, sp_get(right, index));
      sp_vector_push(&later, sp_get(left, index));
    }
    if (!later.length) break;
    left = sp_vector_pop(&later);
    right = sp_vector_pop(&later);
  }
  sp_vector_free(&later);
  sp_poll_charge(2 * pairs);
  return SP_SMALL(ORDER(order, 0));
}

sp_value sp_from_shown(sp_text text) {
  enum { STEPS_PER_BYTE = 4 };
  sp_poll_charge(STEPS_PER_BYTE * (uint64_t)text.length);
  sp_value string = sp_from_string(text.bytes, text.length);
  free(text.bytes);
  return string;
}

sp_value sp_reflect_show(sp_value term) {
  sp_text text = {0};
  sp_print_value(&text, term);
  return sp_from_shown(text);
}

sp_value sp_reflect_construct(sp_value symbol, sp_value fields) {
  sp_vector values = {0};
  for (fields = sp_follow(fields); fields != SP_NIL; fields = sp_field(fields, 1)) {
    sp_vector_push(&values, sp_first(fields));
  }
  sp_value term = sp_construct((uint32_t)sp_small_of(sp_follow(symbol)), values.item);
  sp_vector_free(&values);
  return term;
}

sp_value sp_reflect_deconstruct(sp_value term) {
  term = sp_follow(term);
  uint32_t size = sp_constructor_size(term);
  if (!size) return sp_nothing();
  sp_value fields = SP_NIL;
  while (size-- > 0) fields = sp_cons(sp_get(term, size), fields);
  return sp_just(sp_pair(sp_from_int(sp_value_symbol(term)), fields));
}
