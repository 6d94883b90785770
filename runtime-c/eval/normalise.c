#include "eval/normalise.h"

#include "eval/variables.h"

/* A traversal of ROOT, from left to right: NEXT is the node to evaluate, and LATER a list of more.
 * VARIABLES are those met so far. They are looked at again at the end, since evaluating the rest
 * may have bound them to terms that are not normal. AIM is True if the term must be ground, and the
 * traversal then waits for each of AWAITED in turn. For `x =:= term` it is the list `[x]`. */
enum { ROOT, NEXT, LATER, VARIABLES, AIM, AWAITED, STATE_SIZE };

static sp_value new_state(uint32_t level, const sp_value *state) {
  sp_node *node = sp_new_function(SP_SYMBOL_NORMALISE, STATE_SIZE, level);
  memcpy(node->field, state, STATE_SIZE * sizeof *state);
  return (sp_value)node;
}

sp_value sp_new_normalisation(uint32_t level, sp_value value) {
  return new_state(level, (sp_value[]){value, value, SP_NIL, SP_NIL, SP_FALSE, SP_NIL});
}

sp_value sp_term_being_normalised(sp_value node) {
  node = sp_follow(node);
  return sp_has_symbol(node, SP_SYMBOL_NORMALISE) ? sp_get(node, ROOT) : 0;
}

static sp_value save(const sp_value *state) {
  return sp_given_up() ? SP_INTERRUPTED : sp_save_node(new_state(sp_view.level, state));
}

/* Moves the variables that have been bound to the work still to do. */
static void revisit_variables(sp_value *state) {
  enum { FEW = 8 };
  sp_value variables = state[VARIABLES];
  state[VARIABLES] = SP_NIL;
  size_t count = 0;
  for (; variables != SP_NIL; count++) {
    sp_value variable = sp_pop(&variables);
    sp_value *list = &state[sp_is_free(variable) ? VARIABLES : LATER];
    *list = sp_push(variable, *list);
  }
  if (count > FEW) sp_poll_charge(count);
}

/* Looks at the first awaited variable only, so that each binding costs one step. Returns false if
 * that is still unbound. */
static bool take_awaited(sp_value *state) {
  while (state[VARIABLES] != SP_NIL)
    state[AWAITED] = sp_push(sp_pop(&state[VARIABLES]), state[AWAITED]);
  if (state[AWAITED] == SP_NIL) return true;
  sp_value variable = sp_follow(sp_first(state[AWAITED]));
  if (sp_is_free(variable)) {
    state[NEXT] = SP_UNIT;
    return sp_wait_for(sp_step_free(sp_node_of(variable)), "Prelude.groundNormalForm");
  }
  state[LATER] = sp_push(sp_pop(&state[AWAITED]), SP_NIL);
  return true;
}

/* Returns the first field that is a node, having put the others on the list; or 0. */
SP_INLINE sp_value open_fields(sp_value value, sp_value *later) {
  sp_value next = 0;
  for (uint32_t index = sp_constructor_size(value); index-- > 0;) {
    sp_value field = sp_get(value, index);
    if (!sp_is_node(field)) continue;
    if (next) *later = sp_push(next, *later);
    next = field;
  }
  return next;
}

static sp_value traverse(sp_value *state) {
  uint32_t enough = state[AIM] == SP_TRUE ? SP_LEVEL_GROUND : SP_LEVEL_NORMAL;
  for (;;) {
    sp_value value = sp_evaluate(state[NEXT]);
    if (!value) return save(state);
    if (sp_is_node(state[AIM]) && sp_is_value(sp_follow(sp_first(state[AIM])))) break;
    if (!sp_is_value(value)) state[VARIABLES] = sp_push(value, state[VARIABLES]);
    bool is_done =
        sp_is_marked(value, enough) || (SP_UNLIKELY(sp_node_of(value)->mark & SP_MARK_STAMPED) &&
                                        sp_has_normal_stamp && sp_has_normal_stamp(value));
    sp_value next = is_done ? 0 : open_fields(value, &state[LATER]);
    if (!next && state[LATER] == SP_NIL) {
      revisit_variables(state);
      bool may_wait = state[LATER] == SP_NIL && state[AIM] == SP_TRUE;
      if (may_wait && !take_awaited(state)) return save(state);
      if (state[LATER] == SP_NIL) break;
    }
    state[NEXT] = next ? next : sp_pop(&state[LATER]);
    if (SP_POLL_STEP()) return save(state);
  }
  return sp_evaluate(state[ROOT]);
}

sp_value sp_normalise(sp_value value, bool ground) {
  if (sp_is_constant_term(value)) return value;
  sp_value state[STATE_SIZE] = {value, value, SP_NIL, SP_NIL, sp_bool(ground), SP_NIL};
  return traverse(state);
}

sp_value sp_normalise_for(sp_value variable, sp_value value) {
  return traverse((sp_value[]){value, value, SP_NIL, SP_NIL, sp_push(variable, SP_NIL), SP_NIL});
}

sp_value sp_normalise_and_mark(sp_value value) {
  if (sp_survey(value, 0) == SP_NORMAL) return sp_evaluate_quickly(value);
  value = sp_normalise(value, false);
  if (value && sp_survey(value, 0) == SP_UNSURE) sp_occurs(0, value);
  return value;
}

sp_value sp_step_normalise(sp_node *self) {
  if (SP_STACK_EXHAUSTED()) return sp_save_node((sp_value)self);
  uint32_t outer = sp_open_node(self);
  sp_value state[STATE_SIZE];
  memcpy(state, self->field, sizeof state);
  return sp_close_node(self, outer, traverse(state));
}
