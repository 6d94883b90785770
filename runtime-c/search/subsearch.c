#include "search/subsearch.h"

#include "eval/apply.h"
#include "eval/normalise.h"
#include "eval/variables.h"
#include "graph/brent.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/actions.h"
#include "search/conjunction.h"
#include "search/copy.h"
#include "search/read_ahead.h"
#include "search/remote.h"

/* The first field of a search's node tells what it is. One that has not started holds its
 * expression. An ERRAND is found only on a task's stack, and holds a search to go on with and
 * the number of errands on the stack up to this one. */
#define SET SP_SMALL(0)
#define ALL_VALUES SP_SMALL(1)
#define TREE SP_SMALL(2)
#define PAUSED SP_SMALL(3)
#define ERRAND SP_SMALL(4)
#define REMOTE SP_SMALL(5)

/* A paused search. If the task around it has forked since, the other tasks may resume it too, so
 * each goes on as a new COPY (fingerprint.h). OWNER, the branch that it paused under, tells. FAMILY
 * is shared by all the copies. If all its tasks wait, AWAITED is what for. */
enum {
  QUEUE = 1,
  FAMILY,
  OWNER,
  COPY,
  WAITING,
  AWAITED,
  STEPS_LEFT,
  OUTER_FAILURE,
  VALUES,
  FLAGS,
  PAUSED_SIZE
};
enum { AS_TREE = 1, READS_AHEAD = 2, HAS_STUCK_TASK = 4, OVERDUE = 8, RIPENESS = 16 };

/* The first slice is long, so that the values of a modest search come in depth-first order. */
enum { FIRST_SLICES = 16 };

/* It fits a small integer, and is no power of two, at which the seal is looked at. */
enum { MOST_COUNTED = (1 << 28) - 1 };

static sp_value start(sp_value kind, sp_value expression) {
  return sp_enter(sp_new_function2(SP_SYMBOL_SUBSEARCH, sp_view.level, kind, expression));
}

sp_value sp_set_values(sp_value function, sp_value argument) {
  return start(SET, sp_new_value2(SP_SYMBOL_PAIR, function, argument));
}
sp_value sp_all_values(sp_value expression) { return start(ALL_VALUES, expression); }
sp_value sp_search_tree(sp_value expression) { return start(TREE, expression); }

static bool is_paused(sp_value node) {
  return sp_has_symbol(node, SP_SYMBOL_SUBSEARCH) && sp_first(node) == PAUSED;
}

static bool is_under_way(const sp_node *node) {
  uint32_t owner = sp_owner_of(sp_level_of(node));
  return owner < sp_view.depth && sp_tasks.searches[owner + 1].node == (sp_value)node;
}

static bool is_blocked(sp_value node) {
  return is_paused(node) && sp_is_awaited(sp_get(node, AWAITED));
}

sp_value sp_step_subsearch(sp_node *self) {
  SP_PART(SETS);
  sp_value node = (sp_value)self;
  if (sp_first(node) == ERRAND) {
    sp_value search = sp_follow(sp_get(node, 1));
    if (!is_paused(search) || is_blocked(search)) return SP_UNIT;
  } else if (sp_first(node) == REMOTE) {
    return sp_interrupt_for(SP_NEEDS_REMOTE, node);
  } else if (is_under_way(self)) {
    /* A set that needs itself: another of its tasks may yet find the value. */
    return sp_wait_for(node, "a set that needs itself");
  } else if (is_blocked(node)) {
    sp_interrupt_for(SP_NEEDS_BINDING, sp_get(node, AWAITED));
    sp_interruption.pending = node;
    return SP_INTERRUPTED;
  }
  return sp_interrupt_for(SP_NEEDS_SUBSEARCH, node);
}

bool sp_is_started_search(const sp_node *node) {
  return sp_symbol_of(node) == SP_SYMBOL_SUBSEARCH &&
         (node->field[0] == PAUSED || node->field[0] == REMOTE || is_under_way(node));
}

static uint32_t outer_leaf(void) { return sp_leaf_at(sp_view.depth - 1); }

static sp_search *open_search(sp_value node) {
  sp_value kind = sp_first(node), expression = sp_get(node, 1);
  sp_fingerprint_open(false);
  uint32_t level = sp_view.leaf;
  uint64_t slice = sp_options.slice;
  sp_search *search = sp_start_search(slice < UINT32_MAX ? slice * FIRST_SLICES : slice);
  search->node = node;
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
  sp_value copy = sp_get(node, COPY);
  bool is_only_copy = sp_is_alone() && sp_view.depth == 0;
  if (!is_only_copy && sp_get(node, OWNER) != sp_view.fingerprints[sp_view.depth].branch) {
    copy = sp_new_value1(SP_SYMBOL_RECORD, SP_UNIT);
  }
  sp_fingerprint_reopen(sp_first(sp_get(node, FAMILY)), copy);
  sp_search *search = sp_start_search((uint64_t)sp_small_of(sp_get(node, STEPS_LEFT)));
  sp_queue_unpack(&search->queue, sp_get(node, QUEUE));
  search->node = node;
  search->family = sp_get(node, FAMILY);
  search->waiting = sp_get(node, WAITING);
  search->outer_failure = (int32_t)sp_small_of(sp_get(node, OUTER_FAILURE));
  search->values = (uint32_t)sp_small_of(sp_get(node, VALUES));
  intptr_t flags = sp_small_of(sp_get(node, FLAGS));
  search->as_tree = flags & AS_TREE;
  search->reads_ahead = flags & READS_AHEAD;
  search->has_stuck_task = flags & HAS_STUCK_TASK;
  search->ripeness = (uint32_t)(flags / RIPENESS);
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
  node->field[OWNER] = sp_view.fingerprints[sp_view.depth - 1].branch;
  node->field[COPY] = sp_view.fingerprints[sp_view.depth].copy;
  node->field[WAITING] = search->waiting;
  node->field[AWAITED] = SP_UNIT;
  node->field[STEPS_LEFT] = SP_SMALL(left < SP_SMALL_MAX ? left : SP_SMALL_MAX);
  node->field[OUTER_FAILURE] = SP_SMALL(search->outer_failure);
  node->field[VALUES] = SP_SMALL(search->values);
  node->field[FLAGS] =
      SP_SMALL(AS_TREE * search->as_tree | READS_AHEAD * search->reads_ahead |
               HAS_STUCK_TASK * search->has_stuck_task | RIPENESS * search->ripeness);
  return (sp_value)node;
}

/* Returns to the task around the innermost search, whose node stands for `result` from now on. The
 * search's links need not be undone: nothing outside can see those nodes. */
static void leave_with(sp_value result) {
  const sp_search *search = sp_current_search();
  if (sp_holds_values()) result = sp_release_values(result);
  sp_spill();
  sp_set(search->family, 0, sp_view.fingerprints[sp_view.depth].branch);
  sp_fingerprint_leave();
  sp_assign(sp_node_of(search->node), result, sp_view.leaf);
  if (!search->is_errand) sp_push_work(result);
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

/* Clears the node of a search that has been entered, unless another task may enter it too. It would
 * keep alive what the search has done with. */
static void empty_if_exclusive(sp_node *node) {
  if (outer_leaf() > sp_level_of(node) && outer_leaf() > sp_view.trunk) return;
  for (uint32_t index = 1; index < sp_size_of(node); index++) node->field[index] = SP_UNIT;
}

static bool is_errand_node(sp_value node) {
  return sp_has_symbol(node, SP_SYMBOL_SUBSEARCH) && sp_first(node) == ERRAND;
}

/* How many errands on a task's stack wait for the running one. Below them is an ordinary search. */
static size_t waiting_errands(uint32_t depth) {
  sp_value top = sp_first(sp_tasks.searches[depth].work.stack);
  return is_errand_node(top) ? (size_t)sp_small_of(sp_get(top, 2)) : 0;
}

/* This walks the chain of errands that wait for one another, and so is done only each time that the
 * chain doubles. */
bool sp_closes_circle(sp_value node, uint32_t owner) {
  if (!sp_tasks.searches[owner + 1].is_errand || !sp_has_doubled(waiting_errands(owner)))
    return false;
  for (sp_value stack = sp_tasks.searches[owner].work.stack;; stack = sp_rest(stack)) {
    sp_value entry = sp_first(stack);
    if (!is_errand_node(entry)) return sp_follow(entry) == node;
    if (sp_follow(sp_get(entry, 1)) == node) return true;
  }
}

/* Ends the slice of a new errand at the end of a long chain of them. Each has a slice of its own,
 * so an endless chain would otherwise never give up its turn. */
static void limit_chain(void) {
  enum { LONG_CHAIN = 1024 };
  size_t length = waiting_errands(sp_view.depth - 1);
  if (length >= LONG_CHAIN && sp_has_doubled(length)) sp_set_deadline(sp_view.depth, 0);
}

bool sp_enter_subsearch(sp_value node, bool is_errand) {
  SP_PART(SETS);
  if (sp_first(node) == ERRAND) {
    node = sp_follow(sp_get(node, 1));
    is_errand = true;
  }
  sp_spill();
  bool was_paused = is_paused(node);
  sp_search *search = was_paused ? reopen_search(node) : open_search(node);
  search->is_errand = is_errand;
  if (is_errand && !was_paused && sp_options.strategy == SP_SEARCH_FAIR) limit_chain();
  empty_if_exclusive(sp_node_of(node));
  if (search->as_tree && search->queue.length) split_tree(search, sp_queue_pop(&search->queue));
  return was_paused;
}

void sp_yield_fork(sp_value subject, sp_value alternatives) {
  SP_PART(SETS);
  split_tree(sp_current_search(), sp_pause_for_fork(subject, alternatives));
}

static sp_value leave_paused(void) {
  sp_search *search = sp_current_search();
  if (search->running) sp_queue_push(&search->queue, sp_pause_task());
  sp_value node = pack_search();
  leave_with(node);
  return node;
}

/* An errand is taken up again directly, or a chain of them would take quadratic time. */
void sp_pause_subsearch(void) {
  SP_PART(SETS);
  bool is_errand = sp_current_search()->is_errand;
  sp_value node = leave_paused();
  if (!is_errand) return;
  sp_node *errand = sp_new_function(SP_SYMBOL_SUBSEARCH, 3, sp_view.leaf);
  errand->field[0] = ERRAND;
  errand->field[1] = node;
  errand->field[2] = SP_SMALL(waiting_errands(sp_view.depth) + 1);
  sp_push_work((sp_value)errand);
}

static void flip_flag(sp_value node, intptr_t flag) {
  sp_node_of(node)->field[FLAGS] = SP_SMALL(sp_small_of(sp_get(node, FLAGS)) ^ flag);
}

void sp_pause_overdue_errand(void) {
  SP_PART(SETS);
  flip_flag(leave_paused(), OVERDUE);
}

bool sp_take_overdue(sp_value node) {
  if (!is_paused(node) || !(sp_small_of(sp_get(node, FLAGS)) & OVERDUE)) return false;
  flip_flag(node, OVERDUE);
  return true;
}

static bool is_exhausted(const sp_search *search) {
  return !search->queue.length && search->waiting == SP_NIL && !search->has_stuck_task;
}

void sp_yield_value(sp_value value) {
  SP_PART(SETS);
  sp_search *search = sp_current_search();
  value = sp_copy_graph(value, sp_view.depth, outer_leaf());
  sp_drop_task();
  if (search->values < MOST_COUNTED) search->values++;
  if (sp_hold_back(search, value)) return;
  if (search->running) sp_queue_push(&search->queue, sp_pause_task());
  if (search->as_tree) {
    leave_with(sp_new_value1(SP_SYMBOL_TREE_VALUE, value));
  } else if (is_exhausted(search)) {
    leave_with(sp_push(value, SP_NIL));
  } else {
    sp_consider_reading_ahead(search);
    leave_with(sp_push(value, pack_search()));
  }
}

void sp_subtask_failed(uint32_t failure_depth) {
  SP_PART(SETS);
  sp_search *search = sp_current_search();
  if (failure_depth < sp_view.depth && (int32_t)failure_depth > search->outer_failure) {
    search->outer_failure = (int32_t)failure_depth;
  }
  sp_drop_task();
}

void sp_subtask_stuck(bool for_ever) {
  SP_PART(SETS);
  sp_search *search = sp_current_search();
  sp_value outside = for_ever ? SP_NIL : sp_awaited_from_outside();
  if (outside != SP_NIL) {
    sp_value awaited = sp_new_value1(SP_SYMBOL_RECORD, outside);
    sp_value pair = sp_new_value2(SP_SYMBOL_PAIR, awaited, sp_pause_task());
    search->waiting = sp_push(pair, search->waiting);
  } else {
    search->has_stuck_task = true;
    sp_drop_task();
  }
}

void sp_wake_subtasks(sp_search *search) {
  sp_value waiting = search->waiting;
  search->waiting = SP_NIL;
  while (waiting != SP_NIL) {
    sp_value pair = sp_pop(&waiting);
    if (sp_is_awaited(sp_first(pair))) search->waiting = sp_push(pair, search->waiting);
    else sp_queue_push(&search->queue, sp_get(pair, 1));
  }
}

/* What a search waits for when all its tasks do: all that they await, but for the search itself. If
 * that leaves nothing, it waits for ever, on a new variable that nothing can bind. */
static sp_value awaited_by_search(const sp_search *search) {
  sp_value all = SP_NIL;
  for (sp_value waiting = search->waiting; waiting != SP_NIL;) {
    for (sp_value list = sp_first(sp_first(sp_pop(&waiting))); list != SP_NIL;) {
      sp_value node = sp_pop(&list);
      if (node != search->node) all = sp_push(node, all);
    }
  }
  return all == SP_NIL ? sp_new_free(outer_leaf()) : sp_new_value1(SP_SYMBOL_RECORD, all);
}

void sp_finish_subsearch(void) {
  SP_PART(SETS);
  sp_search *search = sp_current_search();
  sp_wake_subtasks(search);
  if (search->queue.length) return;
  if (!is_exhausted(search)) {
    sp_value awaited = awaited_by_search(search);
    sp_node_of(leave_paused())->field[AWAITED] = awaited;
  } else if (search->as_tree) {
    leave_with(sp_new_value1(SP_SYMBOL_TREE_FAIL, SP_SMALL(0)));
  } else {
    leave_with(sp_end_of_search((sp_ending){search->values > 0, false, search->outer_failure}, 0));
  }
}

sp_value sp_abandon_subsearch(sp_value error) {
  SP_PART(SETS);
  error = sp_copy_graph(error, sp_view.depth, outer_leaf());
  leave_with(sp_new_raise(error));
  return error;
}

/* ---- Remote searches ---- */

SP_PER_THREAD sp_remote_state sp_remotes;

bool sp_is_remote(const sp_node *node) {
  return sp_symbol_of(node) == SP_SYMBOL_SUBSEARCH && node->field[0] == REMOTE;
}

unsigned sp_remote_number(sp_value tail) { return (unsigned)sp_small_of(sp_get(tail, 1)); }

sp_value sp_new_remote_tail(unsigned number, uint32_t level) {
  sp_remotes.tails[number] = sp_new_function2(SP_SYMBOL_SUBSEARCH, level, REMOTE, SP_SMALL(number));
  return sp_remotes.tails[number];
}

void sp_make_remote(unsigned number) { leave_with(sp_new_remote_tail(number, outer_leaf())); }

/* A search with a stuck task is paused for good, since nothing binds a fresh variable. */
sp_value sp_end_of_search(sp_ending ending, uint32_t level) {
  if (ending.has_stuck_task) {
    sp_node *node = sp_new_function(SP_SYMBOL_SUBSEARCH, PAUSED_SIZE, level);
    for (uint32_t index = 0; index < PAUSED_SIZE; index++) node->field[index] = SP_SMALL(0);
    node->field[0] = PAUSED;
    node->field[AWAITED] = sp_new_free(level);
    return (sp_value)node;
  }
  if (ending.has_value || ending.outer_failure < 0) return SP_NIL;
  return sp_new_failure(sp_first_level_of((uint32_t)ending.outer_failure));
}

void sp_sweep_remotes(bool (*survives)(sp_value *)) {
  for (sp_value *tail = sp_remotes.tails; tail < sp_remotes.tails + SP_MOST_REMOTES; tail++) {
    if (*tail && !survives(tail)) *tail = sp_tasks.pause_at = 0;
  }
}
