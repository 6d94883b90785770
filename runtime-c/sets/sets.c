#include "sets/sets.h"

#include "graph/stats.h"
#include "os/options.h"
#include "search/slices.h"
#include "search/tasks.h"
#include "sets/copy.h"
#include "sets/errands.h"
#include "sets/read_ahead.h"
#include "sets/remote.h"
#include "sets/trial.h"
#include "sets/waiting.h"

static bool is_under_way(const sp_node *node) {
  uint32_t owner = sp_owner_of(sp_level_of(node));
  return owner < sp_view.depth - sp_sets.trials && sp_sets.at[owner + 1].node == (sp_value)node;
}

static bool is_started(const sp_node *node) {
  return node->field[0] == SP_PAUSED_SET || node->field[0] == SP_REMOTE_SET || is_under_way(node);
}

static bool end_turn(uint32_t depth) {
  bool is_errand = sp_sets.at[depth].is_errand;
  sp_spill();
  sp_wake_subtasks(depth);
  sp_end_turn(depth, is_errand);
  if (is_errand) sp_pause_overdue_errand();
  return sp_sets.at[depth].waiting != SP_NIL;
}

/* Such a pause takes few steps but much time, so it counts as a part of the set's turn. Otherwise a
 * task that needs one fork or errand after another would keep its turn for ever. */
static void pause_for_argument(void) {
  enum { PAUSES_PER_SLICE = 64 };
  uint64_t cost = sp_options.slice / PAUSES_PER_SLICE;
  uint32_t depth = sp_view.depth;
  sp_search *search = sp_current_search();
  if (search->deadline <= sp_stats.steps + cost) end_turn(depth);
  else search->deadline -= cost;
  sp_leave_searches_to(depth - 1);
}

static sp_set_entry enter(sp_value node) {
  uint32_t owner = sp_owner_of_node(node);
  bool is_for_another_set = owner < sp_view.depth;
  if (is_for_another_set && sp_puts_off_errand(node, owner)) return SP_PUT_OFF_SET;
  if (is_started(sp_node_of(node))) sp_leave_searches_to(owner);
  while (sp_view.depth > owner) pause_for_argument();
  if (SP_UNLIKELY(sp_view.depth + 1 == SP_DEPTHS)) return SP_SET_TOO_DEEP;
  bool is_errand = is_for_another_set || sp_first(node) == SP_ERRAND;
  if (sp_first(node) == SP_ERRAND) node = sp_follow(sp_get(node, 1));
  bool was_paused = sp_first(node) == SP_PAUSED_SET;
  sp_enter_subsearch(node, is_errand);
  if (is_errand && !was_paused) sp_limit_chain_of_errands();
  return was_paused && !is_for_another_set ? SP_REENTERED_SET : SP_ENTERED_SET;
}

static void on_failure(uint32_t failure_depth) {
  sp_running_set *set = sp_current_set();
  if (failure_depth < sp_view.depth && (int32_t)failure_depth > set->outer_failure &&
      set->outer_failure != SP_HAS_NO_ARGUMENT) {
    set->outer_failure = (int32_t)failure_depth;
  }
  sp_drop_task();
}

/* Behind values that were found ahead of demand, the error waits in the list. */
static bool on_error(sp_value *error) {
  bool is_needed = !sp_holds_values();
  *error = sp_copy_graph(*error, sp_view.depth, sp_outer_leaf());
  sp_leave_with(sp_new_raise(*error));
  return is_needed;
}

static bool hand_over(void) {
  if (!sp_read_ahead.count) return false;
  sp_judge_reading_ahead();
  sp_leave_searches_to(sp_read_ahead.depth - 1);
  return true;
}

static void visit_sets(void (*visit)(sp_value *)) {
  for (uint32_t depth = 1; depth <= sp_view.depth; depth++) {
    visit(&sp_sets.at[depth].node);
    visit(&sp_sets.at[depth].family);
    visit(&sp_sets.at[depth].waiting);
  }
  if (sp_read_ahead.count) visit(&sp_read_ahead.values);
}

static void stop(void) {
  sp_free(sp_sets.at);
  sp_sets = (sp_set_stack){0};
  sp_forget_held_values();
  sp_forget_remotes();
  sp_forget_trials();
}

static const sp_set_hooks hooks = {
    .enter = enter,
    .is_started = is_started,
    .pause = sp_pause_set,
    .pause_for_argument = pause_for_argument,
    .on_value = sp_yield_value,
    .on_tree_fork = sp_yield_fork,
    .on_failure = on_failure,
    .on_stuck = sp_subtask_stuck,
    .on_error = on_error,
    .on_empty_queue = sp_finish_subsearch,
    .end_turn = end_turn,
    .hand_over = hand_over,
    .visit = visit_sets,
    .sweep = sp_sweep_remotes,
    .stop = stop,
};

sp_value sp_step_subsearch(sp_node *self) {
  SP_PART(SETS);
  sp_tasks.sets = &hooks;
  sp_value node = (sp_value)self;
  if (sp_first(node) == SP_ERRAND) {
    sp_value set = sp_follow(sp_get(node, 1));
    if (!sp_is_set_of_kind(set, SP_PAUSED_SET) || sp_is_blocked_set(set)) return SP_UNIT;
  } else if (sp_first(node) == SP_REMOTE_SET) {
    return sp_interrupt_for(SP_NEEDS_REMOTE, node);
  } else if (is_under_way(self)) {
    /* A set that needs itself: another of its tasks may yet find the value. */
    return sp_wait_for(node, "a set that needs itself");
  } else if (sp_is_blocked_set(node)) {
    sp_interrupt_for(SP_NEEDS_BINDING, sp_get(node, SP_SET_AWAITED));
    sp_interruption.pending = node;
    return SP_INTERRUPTED;
  }
  return sp_interrupt_for(SP_NEEDS_SUBSEARCH, node);
}

static sp_value start(sp_value kind, sp_value expression) {
  return sp_enter(sp_new_function2(SP_SYMBOL_SUBSEARCH, sp_view.level, kind, expression));
}

sp_value sp_set_values(sp_value function, sp_value argument, sp_value wanted) {
  sp_tasks.sets = &hooks;
  sp_value values = sp_try_set(function, argument, (sp_wanted)sp_small_of(wanted));
  return values ? values : start(SP_NEW_SET, sp_new_value2(SP_SYMBOL_PAIR, function, argument));
}

sp_value sp_all_values(sp_value expression) { return start(SP_NEW_ALL_VALUES, expression); }
sp_value sp_search_tree(sp_value expression) { return start(SP_NEW_TREE, expression); }
