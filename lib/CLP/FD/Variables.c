#include "sprite_system.h"

static sp_value sp_fd_unknown_for(sp_value part) {
  if (sp_field_count(part) != 1) return SP_NO_VALUE;
  sp_value variable = sp_unbound_variable(sp_field(part, 0));
  if (!variable) return SP_NO_VALUE;
  return SP_CONSTRUCT(CLP_FD_Formula_Unknown, sp_from_int(sp_variable_id(variable)));
}

SP_FUNCTION_ON_VARIABLES(CLP_FD_Variables_prim_snapshot, 1) {
  return sp_copy_replacing(args[0], sp_fd_unknown_for);
}
