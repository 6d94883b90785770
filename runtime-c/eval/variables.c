#include "eval/variables.h"

#include "numbers/integer.h"

SP_PER_THREAD sp_logic_state sp_logic;

/* That a variable is unbound is a fact about one task alone. */
sp_value sp_step_free(sp_node *self) {
  sp_depend(sp_leaf_for(self));
  return (sp_value)self;
}

/* A variable can be bound to NaN, and the equation that bound it must then hold. */
static bool same_float(double left, double right) {
  return left == right || (left != left && right != right);
}

bool sp_same_atom(sp_value left, sp_value right) {
  if (!sp_is_node(left) || !sp_is_node(right)) return left == right;
  uint32_t head = sp_node_of(left)->head;
  if (head != sp_node_of(right)->head) return false;
  if (head == SP_FLOAT_HEAD) return same_float(sp_float_of(left), sp_float_of(right));
  return head == SP_BIG_HEAD ? sp_integer_compare(left, right) == 0 : left == right;
}

static bool excludes(sp_value variable, sp_value literal) {
  for (sp_value list = sp_notes_of(variable).excluded; list != SP_NIL; list = sp_rest(list)) {
    if (sp_same_atom(sp_first(list), literal)) return true;
  }
  return false;
}

sp_value sp_excluded_only_by(sp_value variable, sp_value other) {
  for (sp_value list = sp_notes_of(variable).excluded; list != SP_NIL; list = sp_rest(list)) {
    if (!excludes(other, sp_first(list))) return sp_first(list);
  }
  return 0;
}

sp_value sp_set_notes(sp_value variable, sp_notes notes) {
  /* A set that waits for ever does so on a variable. */
  if (!(sp_program.parts & (SP_PART_LOGIC | SP_PART_SETS))) __builtin_trap();
  sp_hold(variable);
  sp_node *node = sp_node_of(variable);
  uint32_t leaf = sp_leaf_for(node);
  sp_depend(leaf);
  /* A variable that no other task can see is changed in place. */
  if ((sp_level_of(node) < leaf && leaf > sp_view.trunk) || node->mark & SP_MARK_PINNED) {
    variable = (sp_value)sp_new_function(SP_SYMBOL_FREE, SP_FREE_SIZE, leaf);
    memcpy(sp_node_of(variable)->field, node->field, SP_FREE_SIZE * sizeof variable);
    sp_assign(node, variable, leaf);
  }
  bool is_plain = notes.excluded == SP_NIL && notes.waiters == SP_NIL && notes.attributes == SP_NIL;
  sp_set(variable, SP_FREE_NOTES, is_plain ? SP_NIL : sp_new_record(&notes, sizeof notes));
  return variable;
}

static sp_value exclude(sp_value variable, sp_value literals) {
  sp_notes notes = sp_notes_of(variable);
  while (literals != SP_NIL) notes.excluded = sp_push(sp_pop(&literals), notes.excluded);
  return sp_set_notes(variable, notes);
}

bool sp_bind(sp_value variable, sp_value value) {
  sp_notes notes = sp_notes_of(variable);
  uint32_t owner = sp_owner_of_node(variable), leaf = sp_leaf_at(owner);
  if (SP_UNLIKELY(notes.excluded != SP_NIL)) {
    if (sp_is_free(value)) value = exclude(value, notes.excluded);
    else if (excludes(variable, value)) return false;
  }
  sp_assign(sp_node_of(variable), value, leaf);
  sp_depend(leaf);
  if (notes.waiters != SP_NIL && sp_logic.wake) sp_logic.wake(notes.waiters, owner);
  return true;
}

sp_value sp_bind_or_stop(sp_value variable, sp_value value, const char *primitive) {
  if (SP_UNLIKELY(sp_needs_savepoint()) && sp_owner_of_node(variable) == 0) {
    return sp_interrupt_for(SP_NEEDS_SAVEPOINT, variable);
  }
  if (SP_UNLIKELY(sp_notes_of(variable).attributes != SP_NIL) && !excludes(variable, value)) {
    sp_interruption.alternatives = value;
    return sp_interrupt_for(SP_NEEDS_CHECK, variable);
  }
  return sp_bind(variable, value) ? value : sp_fail_in(primitive);
}

SP_INLINE sp_value new_pattern(uint32_t symbol, uint32_t size, uint32_t level) {
  enum { VARIABLE = SP_NODE_WORDS(SP_FREE_SIZE) };
  sp_node *node = sp_allocate(SP_NODE_WORDS(size) + (size_t)size * VARIABLE);
  sp_set_header(node, SP_VALUE_HEAD(symbol, size), sp_mark_of_pattern());
  for (uint32_t index = 0; index < size; index++) {
    sp_node *place = (sp_node *)(node->field + size + index * VARIABLE);
    node->field[index] = sp_place_variable(place, level, 0);
  }
  return (sp_value)node;
}

/* The usual sizes need no loop. */
__attribute__((noinline)) sp_value sp_new_pattern(uint32_t symbol, uint32_t size, uint32_t level) {
  if (size == 2) return new_pattern(symbol, 2, level);
  return size == 1 ? new_pattern(symbol, 1, level) : new_pattern(symbol, size, level);
}

sp_value sp_instantiate(sp_value variable, sp_value alternatives, size_t index) {
  SP_PART(LOGIC);
  sp_value pattern = sp_alternative(alternatives, index), literals = SP_NIL;
  if (pattern != SP_ANY_OTHER) {
    pattern = sp_with_new_fields(pattern, sp_leaf_for(sp_node_of(variable)));
    return sp_bind(variable, pattern) ? pattern : 0;
  }
  while (index > 0) literals = sp_push(sp_alternative(alternatives, --index), literals);
  return exclude(variable, literals);
}

static sp_value narrow_without_fork(sp_value variable, sp_value pattern) {
  pattern = sp_with_new_fields(pattern, sp_leaf_for(sp_node_of(variable)));
  return sp_bind_or_stop(variable, pattern, SP_IN_NARROWING);
}

static sp_value fork_on(sp_value variable, sp_value alternatives) {
  sp_interruption.alternatives = alternatives;
  return sp_interrupt_for(SP_NEEDS_NARROWING, variable);
}

static sp_value literal_or_other(sp_value literal) {
  sp_value alternatives[] = {SP_SMALL(2), literal, SP_ANY_OTHER};
  return sp_new_record(alternatives, sizeof alternatives);
}

/* Narrows a variable of a set's argument. The task outside must fork on every value, also on those
 * for which the set is empty. For a literal it forks in two: the variable is that literal, or any
 * other. In the second branch the case is met again, and tries its next literal. */
static sp_value narrow_outside(sp_value variable, sp_value pattern) {
  if (!sp_is_nullary(pattern)) {
    return excludes(variable, pattern) ? sp_fail_in(SP_IN_NARROWING)
                                       : fork_on(variable, literal_or_other(pattern));
  }
  uint32_t symbol = sp_value_symbol(pattern);
  if (sp_symbols[symbol].siblings == 1) return narrow_without_fork(variable, pattern);
  return fork_on(variable, SP_SMALL(symbol - sp_symbols[symbol].index));
}

__attribute__((noinline)) static sp_value narrow_with_care(sp_value variable, sp_value pattern) {
  sp_step_free(sp_node_of(variable));
  return SP_UNLIKELY(sp_is_outside(variable)) ? narrow_outside(variable, pattern)
                                              : narrow_without_fork(variable, pattern);
}

__attribute__((noinline)) sp_value sp_narrow_to(sp_value variable, sp_value pattern) {
  if (SP_UNLIKELY(!sp_is_plain_variable(sp_node_of(variable)))) {
    return narrow_with_care(variable, pattern);
  }
  pattern = sp_with_new_fields(pattern, sp_view.leaf);
  sp_bind_plainly(sp_node_of(variable), pattern);
  return pattern;
}

sp_value sp_narrow(sp_value variable, sp_value alternatives) {
  size_t count = sp_count_alternatives(alternatives), index = 0;
  if (count > 1 && !sp_is_outside(variable)) return fork_on(variable, alternatives);
  while (index < count && excludes(variable, sp_alternative(alternatives, index))) index++;
  return index < count ? sp_narrow_to(variable, sp_alternative(alternatives, index))
                       : sp_fail_in(SP_IN_NARROWING);
}

sp_value sp_narrow_like(sp_value variable, sp_value value) {
  bool constructor = sp_has_kind(value, SP_KIND_CONSTRUCTOR);
  return sp_narrow_to(variable, constructor ? SP_NULLARY(sp_value_symbol(value)) : value);
}
