#include "sets/waiting.h"

#include "eval/variables.h"
#include "search/conjunction.h"
#include "search/tasks.h"
#include "sets/subsearch.h"

bool sp_is_blocked_set(sp_value node) {
  return sp_is_set_of_kind(node, SP_PAUSED_SET) && sp_is_awaited(sp_get(node, SP_SET_AWAITED));
}

/* A set's `waiting` is a list of pairs: what is awaited, and the task that waits for it. */
void sp_subtask_stuck(bool for_ever) {
  sp_running_set *set = sp_current_set();
  sp_value outside = for_ever ? SP_NIL : sp_awaited_from_outside();
  if (outside != SP_NIL) {
    sp_value awaited = sp_new_value1(SP_SYMBOL_RECORD, outside);
    sp_value pair = sp_new_value2(SP_SYMBOL_PAIR, awaited, sp_pause_task());
    set->waiting = sp_push(pair, set->waiting);
  } else {
    set->has_stuck_task = true;
    sp_drop_task();
  }
}

void sp_wake_subtasks(uint32_t depth) {
  sp_running_set *set = &sp_sets.at[depth];
  sp_value waiting = set->waiting;
  set->waiting = SP_NIL;
  while (waiting != SP_NIL) {
    sp_value pair = sp_pop(&waiting);
    if (sp_is_awaited(sp_first(pair))) set->waiting = sp_push(pair, set->waiting);
    else sp_queue_push(&sp_tasks.searches[depth].queue, sp_get(pair, 1));
  }
}

/* What a set waits for when all its tasks do: all that they await, but for the set itself. If that
 * leaves nothing, it waits for ever, on a new variable that nothing can bind. */
static sp_value awaited_by_set(const sp_running_set *set) {
  sp_value all = SP_NIL;
  for (sp_value waiting = set->waiting; waiting != SP_NIL;) {
    for (sp_value list = sp_first(sp_first(sp_pop(&waiting))); list != SP_NIL;) {
      sp_value node = sp_pop(&list);
      if (node != set->node) all = sp_push(node, all);
    }
  }
  return all == SP_NIL ? sp_new_free(sp_outer_leaf()) : sp_new_value1(SP_SYMBOL_RECORD, all);
}

void sp_finish_subsearch(void) {
  const sp_running_set *set = sp_current_set();
  sp_wake_subtasks(sp_view.depth);
  if (sp_current_search()->queue.length) return;
  if (!sp_is_exhausted()) {
    sp_value awaited = awaited_by_set(set);
    sp_node_of(sp_leave_paused())->field[SP_SET_AWAITED] = awaited;
  } else if (sp_current_search()->as_tree) {
    sp_leave_with(sp_new_value1(SP_SYMBOL_TREE_FAIL, SP_SMALL(0)));
  } else {
    sp_leave_with(sp_end_of_search((sp_ending){set->values > 0, false, set->outer_failure}, 0));
  }
}
