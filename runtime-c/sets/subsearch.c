#include "sets/subsearch.h"

#include "eval/apply.h"
#include "eval/normalise.h"
#include "eval/variables.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/tasks.h"
#include "search/turns.h"
#include "sets/copy.h"
#include "sets/read_ahead.h"

SP_PER_THREAD sp_set_stack sp_sets;

/* It fits a small integer, and is no power of two, at which the seal is looked at. */
enum { MOST_COUNTED = (1 << 28) - 1 };

static sp_running_set *start_set(sp_value node, uint64_t steps) {
  sp_start_search(steps);
  if (sp_view.depth >= sp_sets.capacity) {
    sp_sets.capacity = 2 * sp_view.depth + 4;
    sp_sets.at = sp_realloc(sp_sets.at, sp_sets.capacity * sizeof *sp_sets.at);
  }
  sp_running_set *set = sp_current_set();
  *set = (sp_running_set){.node = node, .waiting = SP_NIL, .outer_failure = -1};
  return set;
}

static void open_search(sp_value node) {
  sp_value kind = sp_first(node), expression = sp_get(node, 1);
  sp_fingerprint_open(false);
  uint32_t level = sp_view.leaf;
  uint64_t slice = sp_options.slice;
  sp_running_set *set =
      start_set(node, slice < UINT32_MAX ? slice * SP_FIRST_SLICES_OF_SET : slice);
  if (kind == SP_NEW_SET) {
    expression =
        sp_new_application(level, sp_first(expression), 1, &sp_node_of(expression)->field[1]);
  } else {
    expression = sp_copy_graph(expression, 0, level);
    set->outer_failure = SP_HAS_NO_ARGUMENT;
  }
  set->family = sp_new_value1(SP_SYMBOL_RECORD, SP_NIL);
  sp_current_search()->as_tree = kind == SP_NEW_TREE;
  sp_current_search()->running = true;
  sp_push_work(sp_new_normalisation(level, expression));
}

static intptr_t number_in(sp_value node, int field) { return sp_small_of(sp_get(node, field)); }

static void reopen_search(sp_value node) {
  sp_value copy = sp_get(node, SP_SET_COPY);
  bool is_only_copy = sp_is_alone() && sp_view.depth == 0;
  if (!is_only_copy && sp_get(node, SP_SET_OWNER) != sp_view.fingerprints[sp_view.depth].branch) {
    copy = sp_new_value1(SP_SYMBOL_RECORD, SP_UNIT);
  }
  sp_fingerprint_reopen(sp_first(sp_get(node, SP_SET_FAMILY)), copy);
  sp_running_set *set = start_set(node, (uint64_t)number_in(node, SP_SET_STEPS_LEFT));
  sp_search *search = sp_current_search();
  sp_queue_unpack(&search->queue, sp_get(node, SP_SET_QUEUE));
  set->family = sp_get(node, SP_SET_FAMILY);
  set->waiting = sp_get(node, SP_SET_WAITING);
  set->outer_failure = (int32_t)number_in(node, SP_SET_OUTER_FAILURE);
  set->recent_values = (uint32_t)number_in(node, SP_SET_RECENT_VALUES);
  intptr_t flags = number_in(node, SP_SET_FLAGS);
  set->reads_ahead = flags & SP_SET_READS_AHEAD;
  set->has_stuck_task = flags & SP_SET_HAS_STUCK_TASK;
  set->has_value = flags & SP_SET_HAS_VALUE;
  search->as_tree = flags & SP_SET_AS_TREE;
  search->ripeness = (uint32_t)(flags / SP_SET_RIPENESS);
}

/* A node for what the innermost search, with no task running, has still to find. */
static sp_value pack_search(void) {
  const sp_search *search = sp_current_search();
  const sp_running_set *set = sp_current_set();
  uint64_t left = search->deadline > sp_stats.steps ? search->deadline - sp_stats.steps : 0;
  sp_value queue = sp_queue_pack(&search->queue);
  sp_node *node = sp_new_function(SP_SYMBOL_SUBSEARCH, SP_PAUSED_SET_SIZE, sp_outer_leaf());
  node->field[0] = SP_PAUSED_SET;
  node->field[SP_SET_QUEUE] = queue;
  node->field[SP_SET_FAMILY] = set->family;
  node->field[SP_SET_OWNER] = sp_view.fingerprints[sp_view.depth - 1].branch;
  node->field[SP_SET_COPY] = sp_view.fingerprints[sp_view.depth].copy;
  node->field[SP_SET_WAITING] = set->waiting;
  node->field[SP_SET_AWAITED] = SP_UNIT;
  node->field[SP_SET_STEPS_LEFT] = SP_SMALL(left < SP_SMALL_MAX ? left : SP_SMALL_MAX);
  node->field[SP_SET_OUTER_FAILURE] = SP_SMALL(set->outer_failure);
  node->field[SP_SET_RECENT_VALUES] = SP_SMALL(set->recent_values);
  node->field[SP_SET_FLAGS] =
      SP_SMALL(SP_SET_AS_TREE * search->as_tree | SP_SET_READS_AHEAD * set->reads_ahead |
               SP_SET_HAS_STUCK_TASK * set->has_stuck_task | SP_SET_HAS_VALUE * set->has_value |
               SP_SET_RIPENESS * search->ripeness);
  return (sp_value)node;
}

/* The search's links need not be undone: nothing outside can see those nodes. */
void sp_leave_with(sp_value result) {
  const sp_running_set *set = sp_current_set();
  if (sp_holds_values()) result = sp_release_values(result);
  sp_spill();
  sp_set(set->family, 0, sp_view.fingerprints[sp_view.depth].branch);
  sp_fingerprint_leave();
  sp_assign(sp_node_of(set->node), result, sp_view.leaf);
  if (!set->is_errand) sp_push_work(result);
}

sp_value sp_leave_paused(void) {
  sp_queue_running_task();
  sp_value node = pack_search();
  sp_leave_with(node);
  return node;
}

static sp_value pack_subtree(sp_value task) {
  sp_queue *queue = &sp_current_search()->queue;
  sp_queue_start(queue);
  sp_queue_push(queue, task);
  return pack_search();
}

/* A tree's search has one task. If that stands for several alternatives, the tree has a fork. */
static void split_tree(sp_value task) {
  sp_value first, others;
  if (sp_split_task(task, &first, &others)) {
    first = pack_subtree(first);
    sp_leave_with(sp_new_value2(SP_SYMBOL_TREE_OR, first, pack_subtree(others)));
  } else {
    sp_queue_push(&sp_current_search()->queue, task);
  }
}

/* Clears the node of a search that has been entered, unless another task may enter it too. The node
 * would keep alive what the search has done with. */
static void empty_if_exclusive(sp_node *node) {
  if (sp_outer_leaf() > sp_level_of(node) && sp_outer_leaf() > sp_view.trunk) return;
  for (uint32_t index = 1; index < sp_size_of(node); index++) node->field[index] = SP_UNIT;
}

void sp_enter_subsearch(sp_value node, bool is_errand) {
  sp_spill();
  if (sp_first(node) == SP_PAUSED_SET) reopen_search(node);
  else open_search(node);
  sp_current_set()->is_errand = is_errand;
  empty_if_exclusive(sp_node_of(node));
  sp_search *search = sp_current_search();
  if (search->as_tree && search->queue.length) split_tree(sp_queue_pop(&search->queue));
}

void sp_yield_fork(sp_value subject, sp_value alternatives) {
  split_tree(sp_pause_for_fork(subject, alternatives));
}

bool sp_is_exhausted(void) {
  const sp_running_set *set = sp_current_set();
  return !sp_current_search()->queue.length && set->waiting == SP_NIL && !set->has_stuck_task;
}

void sp_yield_value(sp_value value) {
  sp_running_set *set = sp_current_set();
  value = sp_copy_graph(value, sp_view.depth, sp_outer_leaf());
  sp_drop_task();
  set->has_value = true;
  if (set->recent_values < MOST_COUNTED) set->recent_values++;
  if (sp_hold_back(set, value)) return;
  sp_queue_running_task();
  if (sp_current_search()->as_tree) {
    sp_leave_with(sp_new_value1(SP_SYMBOL_TREE_VALUE, value));
  } else if (sp_is_exhausted()) {
    sp_leave_with(sp_push(value, SP_NIL));
  } else {
    sp_consider_reading_ahead(set);
    sp_leave_with(sp_push(value, pack_search()));
  }
}

/* A search with a stuck task is paused for good, since nothing binds a fresh variable. */
sp_value sp_end_of_search(sp_ending ending, uint32_t level) {
  if (ending.has_stuck_task) {
    sp_node *node = sp_new_function(SP_SYMBOL_SUBSEARCH, SP_PAUSED_SET_SIZE, level);
    for (uint32_t index = 0; index < SP_PAUSED_SET_SIZE; index++) node->field[index] = SP_SMALL(0);
    node->field[0] = SP_PAUSED_SET;
    node->field[SP_SET_AWAITED] = sp_new_free(level);
    return (sp_value)node;
  }
  if (ending.has_value || ending.outer_failure < 0) return SP_NIL;
  return sp_new_failure(sp_first_level_of((uint32_t)ending.outer_failure));
}
