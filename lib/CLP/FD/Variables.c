/* These take normal forms with free variables in them: see `Foreign::takes_variables`. */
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

SP_FUNCTION(CLP_FD_Variables_prim_identity, 1) {
  return sp_fd_is_unbound(args[0]) ? sp_fd_id_of(args[0]) : sp_from_int(0);
}

SP_FUNCTION(CLP_FD_Variables_prim_isOutside, 1) {
  return sp_bool(sp_fd_is_unbound(args[0]) && sp_is_outside(args[0]));
}

/* A note stands among the literals that a variable differs from, and so goes where those go. */
SP_FUNCTION(CLP_FD_Variables_prim_variableWith, 1) {
  sp_value variable = sp_new_free(sp_view.level);
  sp_node_of(variable)->field[SP_FREE_EXCLUDED] = sp_push(args[0], SP_NIL);
  return sp_just(variable);
}

SP_FUNCTION(CLP_FD_Variables_prim_notesOn, 1) {
  sp_value notes = SP_NIL;
  sp_value list = sp_fd_is_unbound(args[0]) ? sp_get(args[0], SP_FREE_EXCLUDED) : SP_NIL;
  while (list != SP_NIL) {
    sp_value it = sp_pop(&list);
    if (sp_is_note(it)) notes = sp_cons(it, notes);
  }
  return notes;
}

/* The stack holds the places of the copy that still have their original. */
SP_FUNCTION(CLP_FD_Variables_prim_snapshot, 1) {
  sp_value result = args[0];
  sp_vector places = {0};
  for (sp_vector_push(&places, (sp_value)&result); places.length;) {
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
