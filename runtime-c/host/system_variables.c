/* The free variables of sprite_system.h. */
#include "graph/walk.h"
#include "search/conjunction.h"
#include "search/order.h"
#include "sets/stamps.h"
#include "sprite_system.h"

/* Evaluating a variable records that the result holds only while it is unbound. */
sp_value sp_unbound_variable(sp_value value) {
  value = sp_follow(value);
  return sp_is_free(value) ? sp_step_free(sp_node_of(value)) : SP_NO_VALUE;
}

sp_value sp_variables_in(sp_value expression) {
  sp_value variables = SP_NIL;
  sp_walk walk = {0};
  sp_walk_to(&walk, expression);
  while (walk.later.length) {
    sp_value term = sp_follow(sp_vector_pop(&walk.later));
    if (sp_is_marked(term, SP_LEVEL_GROUND) || !sp_size_of(sp_node_of(term))) continue;
    if (sp_is_stamped_without(term, SP_HOLDS_UNKNOWN)) continue;
    if (sp_is_free(term)) {
      variables = sp_push(sp_step_free(sp_node_of(term)), variables);
      sp_walk_past(&walk, sp_node_of(term));
    } else if (!sp_is_started_search(sp_node_of(term))) {
      sp_walk_into(&walk, sp_node_of(term));
    }
  }
  sp_poll_charge(2 * (uint64_t)sp_end_walk(&walk));
  return variables;
}

int64_t sp_variable_id(sp_value variable) {
  return (int64_t)sp_read_id(sp_node_of(variable)->field + SP_FREE_ID);
}

bool sp_is_outside_set(sp_value variable) { return sp_is_outside(variable); }

bool sp_is_beyond_undoing(sp_value variable) {
  return sp_needs_savepoint() && sp_owner_of_node(variable) == 0;
}

void sp_keep_in_order(sp_value unknown, uint64_t search) {
  unknown = sp_follow(unknown);
  if (sp_is_free(unknown)) sp_mark_in_order(unknown, search);
}

/* ---- Attributes ---- */

/* An attribute's record has its name after the fields that the core reads. */
enum { ATTRIBUTE_NAME = SP_ATTRIBUTE_VALUE + 1 };

static bool has_name(sp_value attribute, sp_value name) {
  sp_value own = sp_field(attribute, ATTRIBUTE_NAME);
  for (; own != name; own = sp_field(own, 1), name = sp_field(name, 1)) {
    if (own == SP_NIL || name == SP_NIL || sp_field(own, 0) != sp_field(name, 0)) return false;
  }
  return true;
}

sp_value sp_get_attribute(sp_value variable, sp_value name) {
  for (sp_value list = sp_notes_of(variable).attributes; list != SP_NIL;) {
    sp_value attribute = sp_pop(&list);
    if (has_name(attribute, name)) return sp_get(attribute, SP_ATTRIBUTE_VALUE);
  }
  return SP_NO_VALUE;
}

static sp_value without_name(sp_value attributes, sp_value name) {
  if (attributes == SP_NIL) return SP_NIL;
  if (has_name(sp_first(attributes), name)) return sp_rest(attributes);
  return sp_push(sp_first(attributes), without_name(sp_rest(attributes), name));
}

void sp_put_attribute(sp_value variable, sp_value name, sp_value hook, sp_value value) {
  sp_notes notes = sp_notes_of(variable);
  notes.attributes = without_name(notes.attributes, name);
  if (value) {
    sp_value attribute[] = {
        [SP_ATTRIBUTE_HOOK] = hook, [SP_ATTRIBUTE_VALUE] = value, [ATTRIBUTE_NAME] = name};
    notes.attributes = sp_push(sp_new_record(attribute, sizeof attribute), notes.attributes);
  }
  sp_set_notes(variable, notes);
}

/* ---- Checks that are put off ---- */

/* What has been put off belongs to one task: that of the search whose code is running. */
static void depend_on_task(void) { sp_depend(sp_leaf_at(sp_owner_of(sp_view.level))); }

void sp_put_off(sp_value call) {
  depend_on_task();
  sp_put_off_check(call);
}

bool sp_is_putting_off(void) {
  depend_on_task();
  return sp_has_put_off_checks();
}

sp_value sp_take_put_off(void) {
  depend_on_task();
  return sp_take_put_off_checks();
}
