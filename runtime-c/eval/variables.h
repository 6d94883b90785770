/* Choices and free variables: the nodes about which a task decides. */
#ifndef SP_VARIABLES_H
#define SP_VARIABLES_H

#include "eval/terms.h"
#include "eval/world.h"
#include "graph/stats.h"

typedef struct {
  uint64_t last_id; /* the one counter from which choices and variables take their ids */
  /* Whether any match has begun. Until then evaluation need not look out for MATCHED nodes. */
  bool has_matched;
  size_t matched_variables; /* how often a match has narrowed a variable of its argument */
} sp_logic_state;

extern SP_PER_THREAD sp_logic_state sp_logic;

SP_INLINE void sp_write_id(sp_value *fields, unsigned flags) {
  uint64_t word = ++sp_logic.last_id << SP_FRESH_BITS | flags;
  fields[0] = SP_SMALL(SP_ID_FIELDS == 1 ? word : word & 0x3fffffff);
  if (SP_ID_FIELDS > 1) fields[1] = SP_SMALL(word >> 30);
}

SP_INLINE uint64_t sp_read_id(const sp_value *fields) {
  uint64_t high = SP_ID_FIELDS > 1 ? (uint64_t)(fields[1] >> 1) << 30 : 0;
  return (high | fields[0] >> 1) >> SP_FRESH_BITS;
}

SP_INLINE bool sp_is_free(sp_value value) {
  return sp_is_node(value) && sp_node_of(value)->head == SP_FREE_HEAD;
}

/* The caller fills in the alternatives. */
SP_INLINE sp_value sp_new_choice(unsigned fresh) {
  sp_node *node = sp_new_function(SP_SYMBOL_CHOICE, SP_CHOICE_SIZE, sp_view.level);
  sp_write_id(node->field + SP_CHOICE_ID, fresh);
  sp_stats.choices++;
  return (sp_value)node;
}

/* In memory that has been allocated for it. */
SP_INLINE sp_value sp_place_free(sp_node *node, uint32_t level) {
  sp_set_header(node, SP_FREE_HEAD, level);
  node->field[SP_FREE_EXCLUDED] = SP_NIL;
  sp_write_id(node->field + SP_FREE_ID, 0);
  return (sp_value)node;
}

SP_INLINE sp_value sp_new_free(uint32_t level) {
  return sp_place_free(sp_allocate(SP_NODE_WORDS(SP_FREE_SIZE)), level);
}

/* Whether nothing stands in the way of binding a variable to any value: it is of the innermost
 * search, excludes nothing, and needs no savepoint. */
SP_INLINE bool sp_is_plain_variable(const sp_node *variable) {
  return sp_level_of(variable) >= sp_view.root && variable->field[SP_FREE_EXCLUDED] == SP_NIL &&
         (sp_view.leaf > sp_view.trunk || !sp_world.open_catches);
}

/* The value is no indirection. */
SP_INLINE void sp_bind_plainly(sp_node *variable, sp_value value) {
  uint32_t leaf = sp_view.leaf;
  sp_trail_entry old = {variable, SP_FREE_HEAD, variable->mark, SP_NIL};
  if (SP_LIKELY(leaf > sp_view.trunk)) sp_view.level = leaf;
  sp_replace(old, value, leaf);
}

sp_step sp_step_free;

/* Among the literals that a variable excludes, the library may keep *notes* on it: functions, which
 * equal no literal. */
SP_INLINE bool sp_is_note(sp_value excluded) {
  return sp_is_node(excluded) && sp_node_of(excluded)->head != SP_FLOAT_HEAD &&
         sp_node_of(excluded)->head != SP_BIG_HEAD;
}

/* A literal that the one variable excludes and the other does not, or 0. */
sp_value sp_excluded_only_by(sp_value variable, sp_value other);

/* Comes before a variable is bound without a fork. If it is false, the task is interrupted. */
bool sp_may_bind(sp_value variable);

/* Binds a variable for the running task. Returns false if the variable excludes the value. */
bool sp_bind(sp_value variable, sp_value value);

/* The *alternatives* of a variable are either the small integer that is the first symbol of a type,
 * for all its constructors, or a record: their number, then each. A constructor with fields is
 * given as if it had none. SP_ANY_OTHER stands for any value but the literals before it. */
#define SP_ANY_OTHER SP_NULLARY(SP_SYMBOL_FREE)

SP_INLINE size_t sp_count_alternatives(sp_value alternatives) {
  if (sp_is_small(alternatives)) return sp_symbols[sp_small_of(alternatives)].siblings;
  return (size_t)sp_small_of(sp_get(alternatives, 0));
}

SP_INLINE sp_value sp_alternative(sp_value alternatives, size_t index) {
  if (sp_is_small(alternatives)) return SP_NULLARY((size_t)sp_small_of(alternatives) + index);
  return sp_get(alternatives, 1 + index);
}

/* A constructor with new variables for its fields. */
sp_value sp_new_pattern(uint32_t symbol, uint32_t size, uint32_t level);

SP_INLINE sp_value sp_with_new_fields(sp_value pattern, uint32_t level) {
  uint32_t size = sp_is_nullary(pattern) ? sp_symbols[pattern >> 3].size : 0;
  return size ? sp_new_pattern((uint32_t)(pattern >> 3), size, level) : pattern;
}

/* Binds a variable to one of its alternatives, with fresh variables for fields. Returns what it now
 * stands for, or 0 if it excludes that. */
sp_value sp_instantiate(sp_value variable, sp_value alternatives, size_t index);

/* A failure of narrowing belongs to no one function. */
#define SP_IN_NARROWING "a match against a literal that the variable was known not to be"

/* Returns the variable's value if there is just one alternative; otherwise the task must fork. */
sp_value sp_narrow(sp_value variable, sp_value alternatives);

/* The same, for one alternative that is given as it is. */
sp_value sp_narrow_to(sp_value variable, sp_value pattern);

/* Narrows a variable to the outermost constructor, or the literal, of a value. */
sp_value sp_narrow_like(sp_value variable, sp_value value);

/* Whether a variable belongs to a search around that of the running evaluation. */
SP_INLINE bool sp_is_outside(sp_value variable) {
  uint32_t level = sp_level_of(sp_node_of(variable));
  return level < sp_view.root && sp_depth_of(level) < sp_depth_of(sp_view.level);
}

/* Whether two values without fields are equal. */
bool sp_same_atom(sp_value left, sp_value right);

#endif
