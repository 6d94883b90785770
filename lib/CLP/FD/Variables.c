#include "sprite_external.h"
#include "variables.h"
#include "vector.h"

/* Evaluating a variable records that the result holds only while it is unbound. */
static bool sp_fd_is_unbound(sp_value value) {
  return sp_is_free(value) && sp_step_free(sp_node_of(value));
}

static sp_value sp_fd_id_of(sp_value variable) {
  return sp_from_int((int64_t)sp_read_id(sp_node_of(variable)->field + SP_FREE_ID));
}

/* The stack holds the places of the copy that still have their original. */
SP_FUNCTION_ON_VARIABLES(CLP_FD_Variables_prim_snapshot, 1) {
  sp_value result = args[0];
  sp_vector places = {0};
  for (sp_vector_push(&places, (sp_value)&result); places.length; sp_poll_charge(1)) {
    sp_value *place = (sp_value *)sp_vector_pop(&places), term = *place = sp_follow(*place);
    uint32_t size = sp_constructor_size(term);
    if (size == 1 && sp_fd_is_unbound(sp_field(term, 0))) {
      *place = SP_CONSTRUCT(CLP_FD_Formula_Unknown, sp_fd_id_of(sp_field(term, 0)));
    } else if (size) {
      *place = sp_construct(sp_value_symbol(term), sp_node_of(term)->field);
      while (size-- > 0) sp_vector_push(&places, (sp_value)&sp_node_of(*place)->field[size]);
    }
  }
  sp_vector_free(&places);
  return result;
}
