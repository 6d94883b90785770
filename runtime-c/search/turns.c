#include "search/turns.h"

#include "graph/collector.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/cursor.h"
#include "search/tasks.h"

/* Costs in steps, at the usual slice. */
enum {
  USUAL_SLICE = 1 << 20,
  TURN_COST = 48,  /* of starting a turn */
  SWAP_COST = 6,   /* of each log entry that a task switch redoes, and a later one undoes */
  TASK_COST = 128, /* of leaving a task waiting */
  /* What a new waiting task earns the turns that fill no memory. An endless recursion that leaves
   * a task at each level thus grows slowly, while anything else has work to do. */
  TASK_TOLL = 1024,
};

enum {
  OVERHEAD_SHARE = 16,      /* task switches may take one part in so many of the time */
  ALLOWANCE = 12 << 10,     /* the tasks that sweeps may add to a search that looks finite */
  ROOM_PER_DIVE = 512,      /* and to one that does not, for each dive that shows it */
  ENTRIES_PER_TASK = 8,     /* so many log entries stand for as much memory as a task */
  LEAST_PATIENCE = 4 << 20, /* the steps that one value of an ordered search may take */
};

static int64_t least(int64_t one, int64_t other) { return one < other ? one : other; }
static int64_t most(int64_t one, int64_t other) { return one > other ? one : other; }

static int64_t slice(void) {
  return sp_options.slice < INT64_C(1) << 36 ? (int64_t)sp_options.slice : INT64_C(1) << 36;
}

/* Costs shrink with the slice, so that the rounds look alike at any length. */
static int64_t scaled(int64_t cost) { return cost * least(slice(), USUAL_SLICE) / USUAL_SLICE + 1; }

static int64_t forks_so_far(void) { return (int64_t)(sp_stats.forks + sp_choices.candidates); }

static int64_t heap_kilobytes(void) { return (int64_t)(sp_kept_bytes() >> 10); }

/* The number of tasks from which on memory counts as short. */
static int64_t many_tasks(void) {
  return sp_options.planned_heap ? least((int64_t)(sp_options.planned_heap >> 11) + 1, 1 << 20)
                                 : 1 << 20;
}

/* ---- Ordered searches (order.h) ---- */

static void watch_order(sp_queue *queue) {
  queue->turns.order = sp_order_of_group(queue);
  queue->turns.has_moved_on = false;
}

/* A search that has run long has earned more patience: a large model has costly values. */
static void check_order(sp_queue *queue, int64_t steps) {
  sp_turns *turns = &queue->turns;
  bool is_stalled =
      turns->order && !turns->has_moved_on && sp_order_of_group(queue) == turns->order;
  turns->stalled = is_stalled ? turns->stalled + steps : 0;
  if (turns->stalled > most(LEAST_PATIENCE, turns->age / 2)) turns->has_lost_order = true;
}

/* ---- Starting a turn ---- */

/* The turn ends after its slices, or when it has left `reach` more tasks waiting. */
static void start_turn(sp_queue *queue, sp_turn_kind kind, int64_t reach) {
  sp_turns *turns = &queue->turns;
  turns->kind = kind;
  turns->steps = slice() * (kind == SP_LONG_RUN ? turns->runner_slices : 1);
  turns->first_length = (int64_t)(queue->least = queue->length);
  turns->first_heap = heap_kilobytes();
  turns->first_forks = forks_so_far();
  turns->redone = turns->first_path = sp_view.fingerprints[sp_view.depth].logged = 0;
  turns->stops_at_fork = kind == SP_SWEEP;
  turns->has_run_dry = false;
  turns->order = 0;
  queue->limit = queue->length + (size_t)reach;
  if (kind != SP_SWEEP) watch_order(queue);
  sp_set_deadline(sp_view.depth, (uint64_t)turns->steps);
}

/* A switch to a deep group undoes and redoes its whole path. So the group may grow by a multiple of
 * its size in each turn, or a deep recursion would take quadratic time. */
static int64_t reach_of_group(const sp_queue *queue, bool is_leftmost) {
  int64_t size = (int64_t)sp_group_size(queue), usual = least(2048, many_tasks() / 4);
  if ((int64_t)queue->length > many_tasks()) return size / 8 + 4;
  return is_leftmost ? most(usual, 2 * size) + 4 : most(usual / 8, size) + 4;
}

static int64_t tasks_in_row(const sp_queue *queue) {
  return (int64_t)queue->length - (int64_t)sp_size_of_group(queue->leftmost);
}

/* Whether the signs of an endless tree justify more tasks than the row has. In such a tree the
 * leftmost group goes down for ever. Either it fills memory, and the row may take as much.
 * Or it is a *comb*, which finishes each left alternative soon, as `from n = n ? from (n + 1)`
 * does. The `room` then grows with each dive that does not end. */
static bool looks_endless(const sp_queue *queue) {
  return tasks_in_row(queue) < queue->turns.room + queue->turns.weight;
}

/* A task that is kept for long costs microseconds, in collections and in fresh memory. So the
 * allowance grows with the square of the search's age: a short search pays next to nothing. */
static bool may_sweep(const sp_queue *queue) {
  int64_t slices = least(queue->turns.age / least(slice(), USUAL_SLICE), ALLOWANCE);
  int64_t allowance = least(least(256 + slices * (slices + 16) / 2, ALLOWANCE), many_tasks() / 2);
  return queue->turns.spent_allowance < allowance || looks_endless(queue);
}

/* Looking for a long runner's group is paid for from the credit. With tiny slices nearly every task
 * is one, so that cost must not shrink to nothing. */
static bool take_up_at_cursor(sp_queue *queue, int64_t *credit) {
  if (*credit <= 0) return false;
  int64_t looked_at = 0;
  bool is_found = sp_take_up_at_cursor(queue, &looked_at);
  *credit -= most(scaled(looked_at * OVERHEAD_SHARE), looked_at / OVERHEAD_SHARE);
  return is_found;
}

static bool start_sweep(sp_queue *queue) {
  sp_turns *turns = &queue->turns;
  while (may_sweep(queue) && take_up_at_cursor(queue, &turns->sweep_credit)) {
    if (sp_group_size(queue) == 1) {
      start_turn(queue, SP_SWEEP, reach_of_group(queue, false));
      return true;
    }
    sp_pass_group(queue);
    turns->sweep_credit -= scaled(TURN_COST);
  }
  return false;
}

static bool start_dive(sp_queue *queue) {
  if (!take_up_at_cursor(queue, &queue->turns.dive_credit)) {
    queue->turns.dive_credit = least(queue->turns.dive_credit, 0);
    return false;
  }
  start_turn(queue, SP_DIVE, reach_of_group(queue, false));
  return true;
}

static bool start_long_run(sp_queue *queue) {
  sp_turns *turns = &queue->turns;
  if (sp_deque_is_empty(&queue->runners)) turns->runner_credit = 0;
  if (turns->runner_credit <= 0) return false;
  sp_take_up_next_runner(queue);
  start_turn(queue, SP_LONG_RUN, reach_of_group(queue, false));
  return true;
}

static void start_leftmost(sp_queue *queue) {
  if (queue->length) sp_take_up_leftmost(queue);
  start_turn(queue, SP_LEFTMOST, reach_of_group(queue, true));
}

/* Goes on with the round, at that kind of turn or a later one. */
static void go_on(sp_queue *queue, sp_turn_kind kind) {
  if (kind <= SP_SWEEP && start_sweep(queue)) return;
  if (kind <= SP_DIVE && start_dive(queue)) return;
  if (!start_long_run(queue)) start_leftmost(queue);
}

/* ---- Ending a turn ---- */

/* The log entries on the running group's path. The leftmost may have gone on without a switch. */
static int64_t path_of_turn(const sp_turns *turns) {
  int64_t first = most(turns->redone, turns->kind == SP_LEFTMOST ? turns->path : 0);
  return most(0, first + sp_view.fingerprints[sp_view.depth].logged);
}

/* The memory that the turn has filled with waiting tasks and with logs, in tasks. */
static int64_t growth_in_turn(const sp_queue *queue) {
  int64_t tasks = (int64_t)queue->length - queue->turns.first_length;
  return most(0, tasks + most(0, sp_view.fingerprints[sp_view.depth].logged) / ENTRIES_PER_TASK);
}

/* Short memory raises the toll. */
static int64_t toll_of_tasks(const sp_queue *queue, int64_t tasks) {
  return tasks * (1 + 4 * (int64_t)queue->length / many_tasks()) * scaled(TASK_TOLL);
}

static int64_t toll_of_turn(const sp_queue *queue) {
  return toll_of_tasks(queue, growth_in_turn(queue));
}

static int64_t cost_of_switches(const sp_turns *turns) {
  return scaled(TURN_COST + turns->redone * SWAP_COST);
}

/* To leave a group and come back undoes and redoes all the log entries on its path. So a turn goes
 * on until that would be a small part of its time, unless the path keeps growing. With tiny slices
 * it still takes a step for each entry of a long path, or the switches would take quadratic time. */
static bool is_too_costly_to_leave(sp_turns *turns, int64_t steps) {
  enum { SHORT_PATH = 64 };
  int64_t path = path_of_turn(turns);
  if (!turns->first_path) turns->first_path = path;
  int64_t worth = scaled(turns->first_path * SWAP_COST * OVERHEAD_SHARE);
  return steps < most(worth, turns->first_path - SHORT_PATH) && path < 3 * turns->first_path;
}

/* Branches that each hold much data are better run one after another. So a kind of turn that has
 * started one goes into debt, until the search is some times older. */
static void rest_if_heavy(sp_queue *queue, int64_t steps, int64_t *credit) {
  enum { TURN_STEPS = 1024, TURN_KILOBYTES = 1024, HEAP_KILOBYTES = 8 << 10, TASK_KILOBYTES = 16 };
  sp_turns *turns = &queue->turns;
  if (steps < TURN_STEPS) return;
  int64_t heap = heap_kilobytes(), growth = heap - turns->base_heap;
  if (heap - turns->first_heap < TURN_KILOBYTES) return;
  if (growth < most(HEAP_KILOBYTES, (int64_t)queue->length * TASK_KILOBYTES)) return;
  turns->rests = least(turns->rests + 1, 6);
  *credit = least(*credit, 0) - turns->age / 2 * turns->rests;
}

/* The growth of a set's queue in a round counts against the turns of the tasks around the set. */
static void charge_searches_outside(const sp_queue *queue) {
  int64_t toll = toll_of_tasks(queue, (int64_t)queue->length - queue->turns.round_length);
  if (toll <= 0) return;
  for (sp_search *search = sp_tasks.searches; search < sp_current_search(); search++) {
    int64_t left = (int64_t)(search->deadline - sp_stats.steps);
    if (search->deadline != UINT64_MAX) search->queue.turns.steps += most(0, toll - most(0, left));
  }
  sp_shorten_turns(0, sp_view.depth - 1, (uint64_t)toll);
}

static void end_leftmost_turn(sp_queue *queue, int64_t steps) {
  sp_turns *turns = &queue->turns;
  int64_t toll = toll_of_turn(queue), size = (int64_t)sp_group_size(queue);
  if (turns->kind == SP_FIRST_TURN) turns->base_heap = heap_kilobytes();
  else if (sp_view.depth > 0) charge_searches_outside(queue);
  turns->round_length = (int64_t)queue->length;
  turns->dive_credit += steps + toll;
  turns->runner_credit += steps + toll;
  bool was_cut = queue->length >= queue->limit;
  turns->settled = was_cut ? size : (int64_t)queue->least - (int64_t)queue->others;
  turns->path = path_of_turn(turns);
  turns->weight = most(size, turns->path / ENTRIES_PER_TASK);
  turns->is_comb = turns->settled <= 0 && forks_so_far() != turns->first_forks;
  if (turns->has_run_dry) {
    turns->room = turns->weight = turns->is_comb = 0;
    turns->dry_at = turns->age;
  }
  queue->leftmost = sp_put_down_group(queue);
}

/* A sweep's own steps are useful work, and count less than its task switch. So does the switch, in
 * a tree that looks endless and gets ever wider. */
static void end_sweep(sp_queue *queue, int64_t steps) {
  sp_turns *turns = &queue->turns;
  int64_t added = (int64_t)queue->length - turns->first_length;
  bool is_endless = looks_endless(queue);
  bool is_promising = is_endless && turns->is_widening && turns->dry_at <= turns->age / 2;
  turns->sweep_credit -= 2 * steps + (is_promising ? 1 : OVERHEAD_SHARE) * cost_of_switches(turns);
  turns->runner_credit += toll_of_turn(queue);
  turns->pass_redone += turns->redone;
  turns->pass_survivors += added >= 0;
  if (!is_endless) turns->spent_allowance = most(0, turns->spent_allowance + added);
  rest_if_heavy(queue, steps, &turns->sweep_credit);
  if (sp_group_size(queue)) sp_pass_group(queue);
}

static void end_dive(sp_queue *queue, int64_t steps) {
  sp_turns *turns = &queue->turns;
  turns->dive_credit -= steps + OVERHEAD_SHARE * cost_of_switches(turns) + 4 * toll_of_turn(queue);
  if (!sp_group_size(queue)) {
    if (turns->dive_credit <= 0) turns->room /= 2;
    return;
  }
  if (turns->is_comb) turns->room = least(turns->room, 2 * tasks_in_row(queue)) + ROOM_PER_DIVE;
  rest_if_heavy(queue, steps, &turns->dive_credit);
  sp_pass_group(queue);
}

/* Where long runners keep coming, each lap of their line is twice as long as the last. With turns of
 * one length, the time to finish would be exponential in a runner's work. So its turns grow faster,
 * up to a slice for each runner that has come since. */
static int64_t slices_of_next_run(const sp_turns *turns) {
  enum { MOST_SLICES = 1 << 20 };
  int64_t newer = (turns->last_runner - turns->runner) & SP_SMALL_MAX;
  return least(least(4 * turns->runner_slices, newer + 1), MOST_SLICES);
}

static void end_long_run(sp_queue *queue, int64_t steps) {
  sp_turns *turns = &queue->turns;
  turns->runner_credit -= steps + OVERHEAD_SHARE * cost_of_switches(turns) + toll_of_turn(queue);
  sp_value group = sp_put_down_group(queue);
  if (group != SP_NIL) sp_add_runner(queue, turns->runner, slices_of_next_run(turns), group);
}

/* The first turn has only the changes to its length on record. */
static int64_t steps_of_turn(const sp_search *search) {
  const sp_turns *turns = &search->queue.turns;
  int64_t first = slice() * (sp_view.depth ? SP_FIRST_SLICES_OF_SET : 1);
  int64_t planned = turns->steps + (turns->kind == SP_FIRST_TURN ? first : 0);
  return most(1, planned + (int64_t)(sp_stats.steps - search->deadline));
}

/* Puts the group down, and settles the accounts. Returns the first kind of turn that may follow. */
static sp_turn_kind end_turn(sp_search *search) {
  sp_queue *queue = &search->queue;
  sp_turns *turns = &queue->turns;
  int64_t steps = steps_of_turn(search);
  turns->age += steps;
  if (sp_group_size(queue)) check_order(queue, steps);
  /* Once memory is short, a recursion that fills it gives way to the sweep too. */
  int64_t price = (int64_t)queue->length > many_tasks() ? 8 * TASK_TOLL : TASK_COST;
  if (turns->kind != SP_SWEEP) turns->sweep_credit += steps + growth_in_turn(queue) * scaled(price);
  switch (turns->kind) {
  case SP_SWEEP: end_sweep(queue, steps); return SP_SWEEP;
  /* One dive into a deep recursion is enough for a round. */
  case SP_DIVE: end_dive(queue, steps); return queue->length < queue->limit ? SP_DIVE : SP_LONG_RUN;
  case SP_LONG_RUN: end_long_run(queue, steps); return SP_LONG_RUN;
  default: end_leftmost_turn(queue, steps); return SP_SWEEP;
  }
}

void sp_start_next_turn(void) {
  SP_PART(FORKS);
  sp_search *search = sp_current_search();
  sp_queue *queue = &search->queue;
  int64_t steps = steps_of_turn(search);
  if (sp_group_size(queue) && queue->length < queue->limit &&
      is_too_costly_to_leave(&queue->turns, steps)) {
    queue->turns.steps += (int64_t)(sp_stats.steps - search->deadline) + slice();
    sp_set_deadline(sp_view.depth, (uint64_t)slice());
  } else {
    go_on(queue, end_turn(search));
  }
}

void sp_return_to_leftmost(void) {
  sp_search *search = sp_current_search();
  if (search->queue.turns.kind <= SP_LEFTMOST) return;
  SP_PART(FORKS);
  end_turn(search);
  start_leftmost(&search->queue);
}

void sp_resume_next_task(void) {
  sp_queue *queue = &sp_current_search()->queue;
  if (!sp_group_size(queue) && queue->turns.kind > SP_LEFTMOST) {
    sp_start_next_turn();
  } else if (!sp_group_size(queue) && queue->turns.kind == SP_LEFTMOST) {
    sp_take_up_leftmost(queue);
    watch_order(queue);
    queue->least = queue->others;
    queue->turns.has_run_dry = true;
    queue->turns.redone = queue->turns.path = sp_view.fingerprints[sp_view.depth].logged = 0;
  }
  size_t redone = sp_resume_task(sp_queue_pop(queue));
  queue->turns.redone += (int64_t)redone;
}
