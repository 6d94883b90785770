#include "eval/choices.h"

/* The frames around the choice must still be stored, so what the first alternative ran into becomes
 * a node that runs into it again. */
__attribute__((cold)) static sp_value node_for_giving_up(void) {
  sp_interrupt *state = &sp_interruption;
  sp_reason reason = state->reason;
  state->reason = SP_POLLED;
  if (reason == SP_FAILED) return sp_new_failure(state->failure_level);
  return reason == SP_RAISED ? sp_new_raise(state->subject) : sp_new_loop();
}

void sp_depend_on_leaf(void) { sp_depend(sp_leaf_at(sp_owner_of(sp_view.level))); }

sp_value sp_keep_alternative(sp_value result, sp_value other, uint32_t site) {
  sp_interrupt *state = &sp_interruption;
  uint32_t branch = sp_view.leaf - state->kept_points;
  sp_choice_point *point = sp_choices.top - ++state->kept_points;
  sp_node *node = sp_node_of(other);
  node->mark = sp_view.level = branch - 1;
  if (result) {
    sp_assign_at_leaf(node, result);
    sp_interrupt_for(SP_SUCCEEDED, result);
  } else {
    sp_value first = SP_UNLIKELY(sp_given_up()) ? node_for_giving_up() : state->pending;
    if (!state->last_cell) sp_list_frame(first);
    else if (SP_UNLIKELY(state->unlisted)) sp_list_after_gap();
    sp_assign_pending(node, first, branch);
  }
  point->work.threads = state->last_cell; /* until `complete_choice_points` has used it */
  sp_list_frame(other);
  state->frames++;
  state->pending = point->subject = other;
  point->alternatives = SP_LAST_ALTERNATIVE;
  point->index = 1;
  point->end = 2;
  if (sp_program.goal_kind != SP_GOAL_PURE) point->site = site;
  point->work.stack = state->last_cell;
  point->work.sparks = state->conjunctions; /* those inside, until the scheduler has them all */
  return SP_INTERRUPTED;
}

sp_value sp_new_traced_choice(unsigned fresh) {
  sp_node *node = sp_new_function(SP_SYMBOL_CHOICE, SP_CHOICE_SIZE + 1, sp_view.level);
  sp_write_id(node->field + SP_CHOICE_ID, fresh);
  node->field[SP_CHOICE_SIZE] = sp_caller();
  sp_stats.choices++;
  return (sp_value)node;
}

sp_value sp_choose(sp_value left, sp_value right, unsigned fresh, uint32_t site) {
  sp_value choice = sp_new_choice_in(fresh, site);
  sp_node_of(choice)->field[0] = left;
  sp_node_of(choice)->field[1] = right;
  return sp_interrupt_for(SP_NEEDS_CHOICE, choice);
}
