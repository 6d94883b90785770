#include "sprite_system.h"

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_get, 2) {
  sp_value variable = sp_unbound_variable(args[1]);
  sp_value value = variable ? sp_get_attribute(variable, args[0]) : SP_NO_VALUE;
  return value ? sp_just(value) : sp_nothing();
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_change, 5) {
  sp_value variable = sp_unbound_variable(args[3]);
  if (!variable) return sp_fail();
  if (sp_is_outside_set(variable))
    return sp_io_error("a set function cannot constrain a variable of its argument");
  if (sp_to_bool(args[0]) && sp_is_beyond_undoing(variable)) return sp_from_bool(false);
  sp_value value = args[4] == sp_nothing() ? SP_NO_VALUE : sp_field(args[4], 0);
  sp_put_attribute(variable, args[1], args[2], value);
  return sp_from_bool(true);
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_variableId, 1) {
  sp_value variable = sp_unbound_variable(args[0]);
  return sp_from_int(variable ? sp_variable_id(variable) : 0);
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_isOutside, 1) {
  sp_value variable = sp_unbound_variable(args[0]);
  return sp_from_bool(variable && sp_is_outside_set(variable));
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_putOff, 1) {
  sp_put_off(sp_field(args[0], 0));
  return sp_from_bool(true);
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_isPuttingOff, 1) {
  return sp_from_bool(sp_is_putting_off());
}

SP_FUNCTION_ON_VARIABLES(Control_AttributedVariables_prim_takePutOff, 1) {
  return sp_just(sp_take_put_off());
}
