#include "sets/waiting.h"

#include "search/conjunction.h"
#include "search/sleepers.h"
#include "search/tasks.h"
#include "sets/subsearch.h"

bool sp_is_blocked_set(sp_value node) {
  return sp_is_set_of_kind(node, SP_PAUSED_SET) && sp_is_awaited(sp_get(node, SP_SET_AWAITED));
}

/* A set's `waiting` is nil, or a record of those tasks as sleepers. */
static sp_sleepers load(const sp_running_set *set) {
  sp_sleepers tasks = SP_NO_SLEEPERS;
  if (set->waiting != SP_NIL) SP_LOAD_RECORD(tasks, set->waiting);
  return tasks;
}

static void store(sp_running_set *set, sp_sleepers tasks) {
  set->waiting = tasks.table == SP_NIL ? SP_NIL : sp_new_record(&tasks, sizeof tasks);
}

void sp_subtask_stuck(bool for_ever) {
  sp_running_set *set = sp_current_set();
  sp_value outside = for_ever ? SP_NIL : sp_awaited_from_outside();
  if (outside != SP_NIL) {
    sp_sleepers tasks = load(set);
    sp_value ticket = sp_add_sleeper(&tasks, sp_pause_task());
    sp_sleep_on(&tasks, ticket, sp_new_value1(SP_SYMBOL_RECORD, outside));
    store(set, tasks);
  } else {
    set->has_stuck_task = true;
    sp_drop_task();
  }
}

void sp_wake_subtasks(uint32_t depth) {
  sp_running_set *set = &sp_sets.at[depth];
  if (set->waiting == SP_NIL) return;
  sp_sleepers tasks = load(set);
  sp_read_mail(&tasks);
  for (sp_value ticket; (ticket = sp_next_woken(&tasks));) {
    sp_queue_push(&sp_tasks.searches[depth].queue, sp_find_sleeper(&tasks, ticket));
    sp_replace_sleeper(&tasks, ticket, SP_NIL);
  }
  store(set, tasks);
}

/* What a set waits for when all its tasks do: all that they await, but for the set itself. If that
 * leaves nothing, it waits for ever, on a new variable that nothing can bind. */
static sp_value awaited_by_set(const sp_running_set *set) {
  sp_sleepers tasks = load(set);
  sp_value all = sp_awaited_by(&tasks, set->node);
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
    sp_leave_with(sp_end_of_search((sp_ending){set->has_value, false, set->outer_failure}, 0));
  }
}
