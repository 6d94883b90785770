#include "reflect.h"

#include "integer.h"
#include "normalise.h"
#include "print.h"
#include "sprite_external.h"
#include "variables.h"
#include "vector.h"

sp_value sp_reflect_is_variable(sp_value value) { return sp_bool(sp_is_free(sp_follow(value))); }

sp_value sp_reflect_is_ground(sp_value term) {
  sp_vector later = {0};
  sp_vector_push(&later, term);
  bool ground = true;
  while (ground && later.length) {
    term = sp_follow(sp_vector_pop(&later));
    ground = sp_is_value(term);
    for (uint32_t index = sp_constructor_size(term); index-- > 0;) {
      sp_vector_push(&later, sp_get(term, index));
    }
  }
  sp_vector_free(&later);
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
  for (;;) {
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
  return SP_SMALL(ORDER(order, 0));
}

sp_value sp_reflect_show(sp_value term) {
  sp_text text = {0};
  sp_print_value(&text, term);
  sp_value string = sp_from_string(text.bytes, text.length);
  free(text.bytes);
  return string;
}

static bool is_among(const char *module, sp_value modules) {
  bool found = strcmp(module, "Prelude") == 0;
  for (; !found && modules != SP_NIL; modules = sp_field(modules, 1)) {
    char *name = sp_to_string(sp_field(modules, 0), NULL);
    found = strcmp(module, name) == 0;
    free(name);
  }
  return found;
}

/* Returns 0, which is no constructor's symbol, if there is none. */
static uint32_t find_constructor(sp_value modules, sp_value name) {
  size_t length;
  char *wanted = sp_to_string(name, &length);
  uint32_t symbol = sp_program.symbol_count;
  while (--symbol > 0) {
    const sp_info *info = &sp_symbols[symbol];
    if (info->kind != SP_KIND_CONSTRUCTOR || strlen(info->name) != length) continue;
    if (strcmp(info->name, wanted) == 0 && is_among(info->name + length + 1, modules)) break;
  }
  free(wanted);
  return symbol;
}

sp_value sp_reflect_arity(sp_value modules, sp_value name) {
  uint32_t symbol = find_constructor(modules, name);
  return SP_SMALL(symbol ? sp_symbols[symbol].size : -1);
}

sp_value sp_reflect_construct(sp_value modules, sp_value name, sp_value fields) {
  uint32_t symbol = find_constructor(modules, name), size = 0;
  for (sp_value rest = fields; rest != SP_NIL; rest = sp_field(rest, 1)) size++;
  if (!symbol || size != sp_symbols[symbol].size) return sp_fail();
  if (!size) return SP_NULLARY(symbol);
  sp_node *node = sp_new_value(symbol, size);
  for (uint32_t index = 0; index < size; index++, fields = sp_field(fields, 1)) {
    node->field[index] = sp_field(fields, 0);
  }
  return (sp_value)node;
}
