/* Choices and free variables: the nodes about which a task decides.
 *
 * A variable may have *notes*: literals that it differs from, those who wait for it, and attributes
 * as in SICStus and SWI-Prolog. A task changes the notes as it binds, by making the variable a link
 * to a new one. So backtracking undoes the change, and a copy of the variable has the notes too. */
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
  /* Wakes those who wait for a variable of the search at that depth. NULL until one has waited. */
  void (*wake)(sp_value waiters, uint32_t depth);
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

/* The caller fills in the alternatives. */
SP_INLINE sp_value sp_new_choice(unsigned fresh) {
  sp_node *node = sp_new_function(SP_SYMBOL_CHOICE, SP_CHOICE_SIZE, sp_view.level);
  sp_write_id(node->field + SP_CHOICE_ID, fresh);
  sp_stats.choices++;
  return (sp_value)node;
}

/* Makes a variable in memory that has been allocated for it. */
SP_INLINE sp_value sp_place_variable(sp_node *node, uint32_t level, unsigned flags) {
  sp_set_header(node, SP_FREE_HEAD, level);
  node->field[SP_FREE_NOTES] = SP_NIL;
  sp_write_id(node->field + SP_FREE_ID, flags);
  return (sp_value)node;
}

/* Only the variables that generated code makes are loose (terms.h). */
SP_INLINE sp_value sp_place_free(sp_node *node, uint32_t level) {
  return sp_place_variable(node, level, SP_LOOSE);
}

SP_INLINE sp_value sp_new_free(uint32_t level) {
  return sp_place_variable(sp_allocate(SP_NODE_WORDS(SP_FREE_SIZE)), level, 0);
}

/* Whether nothing stands in the way of binding a variable to any value: it is of the innermost
 * search, has no notes, and needs no savepoint. */
SP_INLINE bool sp_is_plain_variable(const sp_node *variable) {
  return sp_level_of(variable) >= sp_view.root && variable->field[SP_FREE_NOTES] == SP_NIL &&
         (sp_view.leaf > sp_view.trunk || !sp_world.open_catches);
}

/* Binds a variable for which that holds. The value is no forwarding node. */
SP_INLINE void sp_bind_plainly(sp_node *variable, sp_value value) {
  uint32_t leaf = sp_view.leaf;
  sp_trail_entry old = {variable, SP_FREE_HEAD, variable->mark, SP_NIL};
  if (SP_LIKELY(leaf > sp_view.trunk)) sp_view.level = leaf;
  sp_replace(old, value, leaf);
}

/* `sp_is_plain_variable` and `sp_bind_plainly` for the usual cases, without a call. Returns false
 * if it has done nothing. */
SP_INLINE bool sp_bind_quickly(sp_node *variable, sp_value value) {
  uint32_t mark = variable->mark, leaf = sp_view.leaf, root = sp_view.root;
  if (SP_UNLIKELY(variable->field[SP_FREE_NOTES] != SP_NIL)) return false;
  if (mark == leaf) {
    if (SP_LIKELY(leaf > sp_view.trunk)) sp_view.level = leaf;
    else if (SP_UNLIKELY(sp_world.open_catches)) return false;
    variable->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
    variable->field[0] = value;
    return true;
  }
  /* An old node needs no barrier once it is remembered. */
  uint32_t age = SP_UNLIKELY(mark & SP_MARK_AGED) ? mark & (SP_MARK_OLD | SP_MARK_AGED) : 0;
  if (SP_UNLIKELY(mark - age - root >= leaf - root || leaf <= sp_view.trunk ||
                  !sp_has_trail_room()))
    return false;
  sp_view.level = leaf;
  sp_link_on_trail((sp_trail_entry){variable, SP_FREE_HEAD, mark, SP_NIL}, age | leaf, value);
  return true;
}

sp_step sp_step_free;

/* A struct of values as a node, and back. */
SP_INLINE sp_value sp_new_record(const void *fields, size_t bytes) {
  sp_node *record = sp_new_value(SP_SYMBOL_RECORD, (uint32_t)(bytes / sizeof(sp_value)));
  memcpy(record->field, fields, bytes);
  return (sp_value)record;
}
#define SP_LOAD_RECORD(place, record) memcpy(&(place), sp_node_of(record)->field, sizeof(place))

/* Each of these is a list. An attribute is a record, of which the runtime reads two fields: when
 * the variable is bound to `t`, the task evaluates `HOOK VALUE t` before it does anything else. */
typedef struct {
  sp_value excluded, waiters, attributes;
} sp_notes;

enum { SP_ATTRIBUTE_HOOK, SP_ATTRIBUTE_VALUE };

SP_INLINE sp_notes sp_notes_of(sp_value variable) {
  sp_notes notes = {SP_NIL, SP_NIL, SP_NIL};
  sp_value record = sp_get(variable, SP_FREE_NOTES);
  if (record != SP_NIL) SP_LOAD_RECORD(notes, record);
  return notes;
}

/* Returns the variable that stands for this one in the running task from now on, with its id. */
sp_value sp_set_notes(sp_value variable, sp_notes notes);

/* A literal that `variable` excludes and `other` does not, or 0. */
sp_value sp_excluded_only_by(sp_value variable, sp_value other);

/* Binds a variable for the running task, and wakes those who wait for it. Returns false if the
 * variable excludes the value. The caller sees to a savepoint, and to the attributes' hooks. */
bool sp_bind(sp_value variable, sp_value value);

/* The same for running code, which fails in that primitive, or is interrupted so that the scheduler
 * can see to those two. Returns the value if the code may go on. */
sp_value sp_bind_or_stop(sp_value variable, sp_value value, const char *primitive);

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
