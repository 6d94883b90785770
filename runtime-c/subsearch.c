#include "subsearch.h"

#include "apply.h"
#include "conjunction.h"
#include "copy.h"
#include "normalise.h"
#include "options.h"
#include "stats.h"
#include "variables.h"

/* The first field of a search's node tells what it is. One that has not started holds its
 * expression. */
#define SET SP_SMALL(0)
#define ALL_VALUES SP_SMALL(1)
#define TREE SP_SMALL(2)
#define PAUSED SP_SMALL(3)

/* A paused search. It goes on in the same generation only under the branch that it paused under:
 * that branch is then still a leaf, so no other task can be using it. */
enum {
  QUEUE = 1,
  FAMILY,
  OWNER,
  GENERATION,
  WAITING,
  STEPS_LEFT,
  OUTER_FAILURE,
  FLAGS,
  PAUSED_SIZE
};
enum { AS_TREE = 1, HAS_VALUE = 2, HAS_STUCK_TASK = 4 };

/* The first slice is long, so that the values of a modest search come in depth-first order. */
enum { FIRST_SLICES = 16 };

static sp_value start(sp_value kind, sp_value expression) {
  return sp_enter(sp_new_function2(SP_SYMBOL_SUBSEARCH, sp_level, kind, expression));
}

sp_value sp_set_values(sp_value function, sp_value argument) {
  return start(SET, sp_new_value2(SP_SYMBOL_PAIR, function, argument));
}
sp_value sp_all_values(sp_value expression) { return start(ALL_VALUES, expression); }
sp_value sp_search_tree(sp_value expression) { return start(TREE, expression); }

sp_value sp_step_subsearch(sp_node *self) {
  return sp_interrupt_for(SP_NEEDS_SUBSEARCH, (sp_value)self);
}

bool sp_is_paused_search(const sp_node *node) {
  return sp_symbol_of(node) == SP_SYMBOL_SUBSEARCH && node->field[0] == PAUSED;
}

static uint32_t outer_leaf(void) { return sp_fingerprints[sp_depth - 1].leaf; }

static sp_search *open_search(sp_value kind, sp_value expression) {
  sp_fingerprint_open(false);
  uint32_t level = sp_fingerprints[sp_depth].leaf;
  uint64_t slice = sp_options.slice;
  sp_search *search = sp_start_search(slice < UINT32_MAX ? slice * FIRST_SLICES : slice);
  if (kind == SET) {
    expression =
        sp_new_application(level, sp_first(expression), 1, &sp_node_of(expression)->field[1]);
  } else {
    expression = sp_copy_graph(expression, 0, level);
  }
  search->family = sp_new_value1(SP_SYMBOL_RECORD, SP_NIL);
  search->as_tree = kind == TREE;
  search->running = true;
  sp_push_work(sp_new_normalisation(level, expression));
  return search;
}

static sp_search *reopen_search(sp_value node) {
  sp_value generation = sp_get(node, GENERATION);
  if (sp_get(node, OWNER) != sp_fingerprints[sp_depth].branch) {
    generation = sp_new_value1(SP_SYMBOL_RECORD, SP_UNIT);
  }
  sp_fingerprint_reopen(sp_first(sp_get(node, FAMILY)), generation);
  sp_search *search = sp_start_search((uint64_t)sp_small_of(sp_get(node, STEPS_LEFT)));
  sp_queue_unpack(&search->queue, sp_get(node, QUEUE));
  search->family = sp_get(node, FAMILY);
  search->waiting = sp_get(node, WAITING);
  search->outer_failure = (int32_t)sp_small_of(sp_get(node, OUTER_FAILURE));
  intptr_t flags = sp_small_of(sp_get(node, FLAGS));
  search->as_tree = flags & AS_TREE;
  search->has_value = flags & HAS_VALUE;
  search->has_stuck_task = flags & HAS_STUCK_TASK;
  return search;
}

/* A node for what the innermost search, with no task running, has still to find. */
static sp_value pack_search(void) {
  const sp_search *search = sp_current_search();
  uint64_t left = search->deadline > sp_stats.steps ? search->deadline - sp_stats.steps : 0;
  sp_value queue = sp_queue_pack(&search->queue);
  sp_node *node = sp_new_function(SP_SYMBOL_SUBSEARCH, PAUSED_SIZE, outer_leaf());
  node->field[0] = PAUSED;
  node->field[QUEUE] = queue;
  node->field[FAMILY] = search->family;
  node->field[OWNER] = sp_fingerprints[sp_depth - 1].branch;
  node->field[GENERATION] = sp_fingerprints[sp_depth].generation;
  node->field[WAITING] = search->waiting;
  node->field[STEPS_LEFT] = SP_SMALL(left < SP_SMALL_MAX ? left : SP_SMALL_MAX);
  node->field[OUTER_FAILURE] = SP_SMALL(search->outer_failure);
  node->field[FLAGS] = SP_SMALL(AS_TREE * search->as_tree | HAS_VALUE * search->has_value |
                                HAS_STUCK_TASK * search->has_stuck_task);
  return (sp_value)node;
}

/* The search's branch stays in force: nothing outside can see the nodes that its logs are about. */
static void leave_with(sp_value result) {
  const sp_search *search = sp_current_search();
  sp_set(search->family, 0, sp_fingerprints[sp_depth].branch);
  sp_depth--;
  sp_assign(sp_node_of(search->node), result, sp_fingerprints[sp_depth].leaf);
  sp_push_work(result);
}

static sp_value pack_subtree(sp_value task) {
  sp_queue *queue = &sp_current_search()->queue;
  sp_queue_start(queue);
  sp_queue_push(queue, task);
  return pack_search();
}

/* A tree's search has one task. If that stands for several alternatives, the tree has a fork. */
static void split_tree(sp_search *search, sp_value task) {
  sp_value first, others;
  if (sp_split_task(task, &first, &others)) {
    first = pack_subtree(first);
    leave_with(sp_new_value2(SP_SYMBOL_TREE_OR, first, pack_subtree(others)));
  } else {
    sp_queue_push(&search->queue, task);
  }
}

void sp_enter_subsearch(sp_value node) {
  sp_value kind = sp_first(node);
  sp_search *search = kind == PAUSED ? reopen_search(node) : open_search(kind, sp_get(node, 1));
  search->node = node;
  if (search->as_tree && search->queue.length) split_tree(search, sp_queue_pop(&search->queue));
}

void sp_yield_fork(sp_value subject, sp_value alternatives) {
  split_tree(sp_current_search(), sp_pause_for_fork(subject, alternatives));
}

void sp_pause_subsearch(void) {
  sp_search *search = sp_current_search();
  if (search->running) sp_queue_push(&search->queue, sp_pause_task());
  leave_with(pack_search());
}

static bool is_exhausted(const sp_search *search) {
  return !search->queue.length && search->waiting == SP_NIL && !search->has_stuck_task;
}

void sp_yield_value(sp_value value) {
  sp_search *search = sp_current_search();
  value = sp_copy_graph(value, sp_depth, outer_leaf());
  sp_drop_task();
  search->has_value = true;
  if (search->as_tree) leave_with(sp_new_value1(SP_SYMBOL_TREE_VALUE, value));
  else leave_with(sp_push(value, is_exhausted(search) ? SP_NIL : pack_search()));
}

void sp_subtask_failed(uint32_t failure_depth) {
  sp_search *search = sp_current_search();
  if (failure_depth < sp_depth && (int32_t)failure_depth > search->outer_failure) {
    search->outer_failure = (int32_t)failure_depth;
  }
  sp_drop_task();
}

void sp_subtask_stuck(bool for_ever) {
  sp_search *search = sp_current_search();
  sp_value variable = for_ever ? 0 : sp_outer_variable_awaited();
  if (variable) {
    sp_value pair = sp_new_value2(SP_SYMBOL_PAIR, variable, sp_pause_task());
    search->waiting = sp_push(pair, search->waiting);
  } else {
    search->has_stuck_task = true;
    sp_drop_task();
  }
}

static void wake_waiting_tasks(sp_search *search) {
  sp_value waiting = search->waiting;
  search->waiting = SP_NIL;
  while (waiting != SP_NIL) {
    sp_value pair = sp_pop(&waiting);
    if (sp_is_free(sp_first(pair))) search->waiting = sp_push(pair, search->waiting);
    else sp_queue_push(&search->queue, sp_get(pair, 1));
  }
}

sp_value sp_finish_subsearch(void) {
  sp_search *search = sp_current_search();
  wake_waiting_tasks(search);
  if (search->queue.length) return 0;
  if (!is_exhausted(search)) {
    /* A set with a task that is stuck for good has no end: nothing binds a fresh variable. */
    sp_value variable =
        search->waiting != SP_NIL ? sp_first(sp_first(search->waiting)) : sp_new_free(outer_leaf());
    sp_pause_subsearch();
    return variable;
  }
  if (search->as_tree) {
    leave_with(sp_new_value1(SP_SYMBOL_TREE_FAIL, SP_SMALL(0)));
  } else if (!search->has_value && search->outer_failure >= 0) {
    leave_with(sp_new_function2(SP_SYMBOL_FAILURE, 0, SP_SMALL(search->outer_failure), SP_UNIT));
  } else {
    leave_with(SP_NIL);
  }
  return 0;
}

sp_value sp_abandon_subsearch(sp_value error) {
  error = sp_copy_graph(error, sp_depth, outer_leaf());
  leave_with(sp_new_function2(SP_SYMBOL_RAISE, 0, error, SP_UNIT));
  return error;
}
