#include "workers/spread.h"

#include <math.h>

#include "graph/stats.h"
#include "os/options.h"
#include "search/scheduler.h"
#include "search/slices.h"
#include "search/tasks.h"

enum {
  FIRST_TURN = 512,       /* steps */
  LONGEST_TURN = 1 << 16, /* of a task that has not yet used one up */
  COST_OF_TURN = 64,      /* in steps, for switching to the task */
  COST_OF_SWAP = 4,
  FORK_DISCOUNT = 16,
  OLD_TASKS = 32,
  SPINE_RANK = 64, /* above that of every weight */
};

/* About the task at the same index of `sp_tasks.held`, which is () once that has failed or gone. */
typedef struct {
  double weight;
  int rank;
  uint32_t lefts, rights;
  uint32_t idle_turns; /* since its last fork */
  bool has_finding;
  size_t before, after; /* its neighbours in the order of the search; the ring starts at 0 */
} record;

static SP_PER_THREAD struct {
  record *records;
  size_t capacity;
  sp_vector heap; /* the indices of the tasks that have work left, the most promising first */
  uint64_t turn;
} spread;

static bool is_spine(const record *task) {
  return !task->idle_turns && (!task->lefts || !task->rights);
}

/* Spines come first, the shortest of them first. Within a factor of two all are alike. */
static int rank_of(const record *task) {
  int exponent;
  frexp(is_spine(task) ? 1.0 / (1 + task->lefts + task->rights) : task->weight, &exponent);
  return is_spine(task) ? SPINE_RANK + exponent : exponent;
}

/* Of two places in the heap. Among equals the newest goes first, since it is near the last one:
 * going back and forth between two spines would take quadratic time. */
static bool goes_before(size_t first, size_t second) {
  size_t one = spread.heap.item[first], other = spread.heap.item[second];
  int difference = spread.records[one].rank - spread.records[other].rank;
  return difference ? difference > 0 : one > other;
}

static void swap(size_t first, size_t second) {
  sp_value *item = spread.heap.item, kept = item[first];
  item[first] = item[second];
  item[second] = kept;
}

static void offer(size_t index) {
  spread.records[index].rank = rank_of(&spread.records[index]);
  sp_vector_push(&spread.heap, index);
  for (size_t at = spread.heap.length - 1; at > 0 && goes_before(at, (at - 1) / 2);) {
    swap(at, (at - 1) / 2);
    at = (at - 1) / 2;
  }
}

static size_t take_largest(void) {
  swap(0, spread.heap.length - 1);
  size_t largest = sp_vector_pop(&spread.heap);
  for (size_t at = 0, child; (child = 2 * at + 1) < spread.heap.length; at = child) {
    if (child + 1 < spread.heap.length && goes_before(child + 1, child)) child++;
    if (goes_before(at, child)) break;
    swap(at, child);
  }
  return largest;
}

/* Holds a task, next after another in the order of the search. */
static size_t hold(sp_value task, size_t before, record like) {
  size_t index = sp_tasks.held.length;
  sp_vector_push(&sp_tasks.held, task);
  if (index == spread.capacity) {
    spread.capacity = 2 * index + 64;
    spread.records = sp_realloc(spread.records, spread.capacity * sizeof like);
  }
  like.before = before;
  like.after = index ? spread.records[before].after : 0;
  spread.records[index] = like;
  spread.records[before].after = spread.records[like.after].before = index;
  return index;
}

/* Puts all of the base search into its queue. */
static sp_queue *gather(void) {
  sp_leave_searches_to(sp_tasks.base);
  sp_queue_running_task();
  sp_return_to_leftmost();
  return &sp_current_search()->queue;
}

static record turned(record task, bool is_left) {
  uint32_t *turns = is_left ? &task.lefts : &task.rights;
  task.weight *= (*turns + 1.0) / (task.lefts + task.rights + 2.0);
  ++*turns;
  return task;
}

/* Takes back what has become of a task in its turn. */
static void take_offspring(size_t index, bool has_finding, bool has_forked) {
  sp_queue *queue = gather();
  record rest = spread.records[index];
  sp_tasks.held.item[index] = SP_UNIT;
  if (has_forked) {
    if (rest.idle_turns && spread.turn < LONGEST_TURN) spread.turn *= 2;
    for (; rest.idle_turns; rest.idle_turns--) rest.weight *= 2;
  } else if (rest.idle_turns < 64) {
    rest.idle_turns++;
    rest.weight /= 2;
  }
  for (bool is_first = true; queue->length; is_first = false) {
    sp_value task = sp_queue_pop(queue);
    record own = queue->length ? turned(rest, true) : rest;
    rest = turned(rest, false);
    own.has_finding = has_finding && is_first;
    if (is_first) {
      spread.records[index] = own;
      sp_tasks.held.item[index] = task;
    } else {
      index = hold(task, index, own);
    }
    if (!own.has_finding) offer(index);
  }
}

/* Returns its cost. */
static uint64_t give_turn(size_t index, bool *has_forked) {
  uint32_t doublings = spread.records[index].idle_turns;
  uint64_t start = sp_stats.steps, steps = spread.turn << (doublings < 16 ? doublings : 16);
  uint64_t swaps = sp_tasks.swaps;
  sp_tasks.pause_at = start + (steps < sp_options.slice ? steps : sp_options.slice);
  sp_queue_push(&sp_current_search()->queue, sp_tasks.held.item[index]);
  sp_tasks.held.item[index] = SP_UNIT;
  sp_value value;
  sp_finding finding = sp_run(&value);
  bool has_finding = finding == SP_FOUND_VALUE || finding == SP_FOUND_ERROR;
  if (has_finding) sp_put_off_finding();
  bool is_idle =
      finding == SP_FOUND_PAUSE && sp_count_tasks(sp_tasks.base) == 1 && sp_tasks.pause_at;
  *has_forked |= sp_count_tasks(sp_tasks.base) > 1;
  take_offspring(index, has_finding, !is_idle);
  uint64_t cost = sp_stats.steps - start + COST_OF_TURN + (sp_tasks.swaps - swaps) * COST_OF_SWAP;
  return is_idle ? cost : cost / FORK_DISCOUNT;
}

/* Only the oldest tasks can be the rest of a spine, and be larger than all the others together. */
void sp_hold_tasks(void) {
  sp_queue *queue = gather();
  spread.turn = FIRST_TURN;
  spread.heap.length = 0; /* memory may have run out in the last spreading */
  sp_tasks.is_spreading = true;
  for (size_t last = hold(SP_UNIT, 0, (record){0}); queue->length;) {
    bool is_young = queue->length > OLD_TASKS;
    record task = {.weight = 1, .lefts = is_young, .rights = is_young};
    offer(last = hold(sp_queue_pop(queue), last, task));
  }
}

size_t sp_spread(sp_spread_limits limits) {
  size_t most = sp_tasks.held.length + limits.most;
  bool has_forked = !limits.needs_fork;
  for (uint64_t spent = 0; spread.heap.length && spent <= limits.steps;) {
    bool has_enough =
        spread.heap.length >= limits.wanted && !is_spine(&spread.records[spread.heap.item[0]]);
    if (has_enough || sp_tasks.held.length > most) break;
    uint64_t cost = give_turn(take_largest(), &has_forked);
    if (has_forked) spent += cost;
  }
  return spread.heap.length;
}

bool sp_are_tasks_entangled(void) {
  for (size_t place = 0; place < spread.heap.length; place++) {
    size_t index = spread.heap.item[place];
    if (spread.records[index].idle_turns && sp_is_overtaken(sp_tasks.held.item[index])) return true;
  }
  return false;
}

/* Each round of dealing starts at another part, so that no part gets the largest of all rounds. */
static bool is_dealt_to(size_t count, uint32_t part, uint32_t parts) {
  uint64_t round = count / parts, start = (round * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
  return (count + start) % parts == part;
}

void sp_deal(uint32_t part, uint32_t parts) {
  sp_value *tasks = sp_tasks.held.item;
  size_t count = 0;
  while (spread.heap.length) {
    size_t index = take_largest();
    if (!is_dealt_to(count++, part, parts)) tasks[index] = SP_UNIT;
  }
  for (size_t index = spread.records[0].after; index; index = spread.records[index].after) {
    if (tasks[index] == SP_UNIT) continue;
    if (!spread.records[index].has_finding) offer(index);
    else if (!is_dealt_to(count++, part, parts)) tasks[index] = SP_UNIT;
  }
}

void sp_release_tasks(void) {
  sp_queue *queue = &sp_current_search()->queue;
  for (size_t index = spread.records[0].before; index; index = spread.records[index].before) {
    sp_value task = sp_tasks.held.item[index];
    if (task == SP_UNIT) continue;
    sp_forget_common_frames(task);
    sp_queue_push(queue, task);
  }
  sp_tasks.is_spreading = false;
  /* The turn ends, or a worker that shares its tasks often would run only the leftmost. */
  queue->least = queue->length;
  if (sp_options.strategy == SP_SEARCH_FAIR) sp_set_deadline(sp_view.depth, 0);
  sp_tasks.pause_at = UINT64_MAX;
  sp_vector_free(&sp_tasks.held);
  sp_vector_free(&spread.heap);
  sp_free(spread.records);
  spread.records = NULL;
  spread.capacity = 0;
}
