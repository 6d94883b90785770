#include "conjunction.h"
#include "sprite_external.h"
#include "variables.h"

/* An attribute's record has its name after the fields that the runtime reads. */
enum { SP_ATTRIBUTE_NAME = SP_ATTRIBUTE_VALUE + 1 };

/* Returns the variable, or 0 if it is bound. What is read of it holds for the running task only. */
static sp_value sp_as_variable(sp_value value) {
  value = sp_follow(value);
  return sp_is_free(value) ? sp_step_free(sp_node_of(value)) : 0;
}

static bool sp_has_name(sp_value attribute, sp_value name) {
  sp_value own = sp_field(attribute, SP_ATTRIBUTE_NAME);
  for (; own != name; own = sp_field(own, 1), name = sp_field(name, 1)) {
    if (own == SP_NIL || name == SP_NIL || sp_field(own, 0) != sp_field(name, 0)) return false;
  }
  return true;
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_get, 2) {
  sp_value variable = sp_as_variable(args[1]);
  for (sp_value list = variable ? sp_notes_of(variable).attributes : SP_NIL; list != SP_NIL;) {
    sp_value attribute = sp_pop(&list);
    if (sp_has_name(attribute, args[0])) return sp_just(sp_get(attribute, SP_ATTRIBUTE_VALUE));
  }
  return sp_nothing();
}

static sp_value sp_without_name(sp_value attributes, sp_value name) {
  if (attributes == SP_NIL) return SP_NIL;
  if (sp_has_name(sp_first(attributes), name)) return sp_rest(attributes);
  return sp_push(sp_first(attributes), sp_without_name(sp_rest(attributes), name));
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_change, 5) {
  sp_value name = args[1], variable = sp_as_variable(args[3]);
  if (!variable) return sp_fail();
  if (sp_is_outside(variable))
    return sp_io_error("a set function cannot constrain a variable of its argument");
  if (sp_to_bool(args[0]) && sp_needs_savepoint() && sp_owner_of_node(variable) == 0)
    return SP_FALSE;
  sp_notes notes = sp_notes_of(variable);
  notes.attributes = sp_without_name(notes.attributes, name);
  if (args[4] != SP_NOTHING) {
    sp_value attribute[] = {[SP_ATTRIBUTE_HOOK] = args[2],
                            [SP_ATTRIBUTE_VALUE] = sp_field(args[4], 0),
                            [SP_ATTRIBUTE_NAME] = name};
    notes.attributes = sp_push(sp_new_record(attribute, sizeof attribute), notes.attributes);
  }
  sp_set_notes(variable, notes);
  return SP_TRUE;
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_variableId, 1) {
  sp_value variable = sp_as_variable(args[0]);
  return sp_from_int(variable ? (int64_t)sp_read_id(sp_node_of(variable)->field + SP_FREE_ID) : 0);
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_isOutside, 1) {
  sp_value variable = sp_as_variable(args[0]);
  return sp_bool(variable && sp_is_outside(variable));
}

/* What has been put off belongs to one task: that of the search whose code is running. */
static void sp_depend_on_task(void) { sp_depend(sp_leaf_at(sp_owner_of(sp_view.level))); }

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_putOff, 1) {
  sp_depend_on_task();
  sp_put_off_check(sp_first(args[0]));
  return SP_TRUE;
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_isPuttingOff, 1) {
  sp_depend_on_task();
  return sp_bool(sp_has_put_off_checks());
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_takePutOff, 1) {
  sp_depend_on_task();
  return sp_just(sp_take_put_off_checks());
}
