#include "workers/jobs.h"

#include <inttypes.h>
#include <stdlib.h>

#include "eval/world.h"
#include "graph/chunks.h"
#include "graph/symbols.h"
#include "os/output.h"
#include "os/processes.h"
#include "search/slices.h"
#include "search/tasks.h"
#include "sets/seal.h"
#include "workers/crew.h"
#include "workers/worker.h"

#ifndef SP_PROCESSES

#ifdef SP_THREADS
#define LACK "a build with SP_THREADS starts no processes"
#else
#define LACK "this target has no processes"
#endif

void sp_jobs_start(void) {
  if (sp_options.jobs > 1) sp_complain("warning: " LACK ", so --jobs uses one");
}

sp_finding sp_run_jobs(sp_value *result, uint64_t until) {
  sp_tasks.pause_at = until;
  return sp_run(result);
}

void sp_jobs_stop(void) {}

void sp_print_division(void) {
  if (sp_options.jobs > 1) fprintf(stderr, "%-15s " LACK "\n", "undivided");
}

#else

enum {
  LEAST_RIPENESS = 8, /* ms, or looks if those come sooner */
  MOST_RIPENESS = 1 << 20,
  NODES_PER_MS = 4096, /* that a search may hold, for copying them to cost little beside it */
  HEAP_BYTES_PER_MS = 4 << 20, /* the same, for the whole heap and a fork */
  HEARTBEAT = 50,              /* ms: less than a worker's patience */
};

static struct {
  sp_crew crews[SP_MOST_REMOTES];
  sp_crew *outermost; /* the crew of the outermost search, if it has one */
  bool has_ended;     /* that search */
  uint32_t ripeness;  /* that a search needs. It rises while divided ones are seen to end at once */
  uint32_t interval;  /* in ms, between the last two looks */
  uint64_t look_at;   /* the step */
  bool is_glancing;
  double looked_at, sweeping_seconds;

  sp_statistics stats; /* of the crews that have ended */
  uint64_t searches, workers;
  const char *hindrance; /* of the last ripe search that was not divided */
  bool is_stopped_at_exit;
  char failed_in[SP_REASON_BYTES];
} jobs;

static bool has_crews(void) {
  for (unsigned number = 0; number < SP_MOST_REMOTES; number++) {
    if (jobs.crews[number].bench) return true;
  }
  return false;
}

static void stop_crew(sp_crew *crew) {
  sp_statistics before = jobs.stats;
  sp_stop_crew(crew, &jobs.stats);
  jobs.workers += crew->workers;
  sp_remote_tails[crew - jobs.crews] = 0;
  if (!has_crews()) sp_os_adopt_orphans(false);
  bool was_short = jobs.stats.steps - before.steps < LEAST_RIPENESS * sp_steps_between_looks() &&
                   (jobs.stats.other_seconds - before.other_seconds) * 1000 < jobs.ripeness;
  if (was_short && jobs.ripeness < MOST_RIPENESS) jobs.ripeness *= 2;
  if (!was_short && jobs.ripeness > LEAST_RIPENESS) jobs.ripeness /= 2;
}

static void stop_crews(void) {
  for (sp_crew *crew = jobs.crews; crew < jobs.crews + SP_MOST_REMOTES; crew++) {
    if (crew->bench) stop_crew(crew);
  }
}

/* Stops the workers of the sets that the program has dropped. Only a collection tells which, and
 * those made for this purpose may take a twentieth of the time. Returns whether it made one. */
static bool stop_needless_crews(bool may_collect) {
  double start = sp_os_elapsed_seconds(), likely = (double)sp_heap_bytes() / 4e9;
  may_collect = may_collect && jobs.sweeping_seconds + likely < 0.02 + start / 20;
  if (may_collect) {
    sp_collect_between_runs(true);
    jobs.sweeping_seconds += sp_os_elapsed_seconds() - start;
  }
  for (unsigned number = 0; number < SP_MOST_REMOTES; number++) {
    sp_crew *crew = &jobs.crews[number];
    if (crew->bench && !sp_remote_tails[number]) stop_crew(crew);
  }
  return may_collect;
}

/* ---- Dividing ---- */

static const char *find_hindrance(uint32_t depth) {
  if (sp_program.observer) return "it is being traced or profiled";
  if (sp_tasks.give_up_at != UINT64_MAX) return "its steps are limited";
  if (depth == 0 && sp_program.goal_kind == SP_GOAL_ACTION)
    return "its choices are an action's own";
  if (depth == 0 && sp_program.goal_kind != SP_GOAL_PURE) return "it may use unsafe IO";
  if (depth == 0 && sp_tasks.picture) return "it is being drawn";
  if (has_crews()) stop_needless_crews(true);
  size_t limit = sp_options.max_heap;
  if (limit && sp_heap_bytes() > limit / 2) return "--max-heap leaves no room for a worker";
  sp_leave_searches_to(depth);
  sp_queue_running_task();
  uint64_t nodes = (uint64_t)sp_current_search()->ripeness * NODES_PER_MS;
  return sp_find_breach(nodes < SIZE_MAX ? (size_t)nodes : SIZE_MAX);
}

/* Returns NULL, or why it could not. */
static const char *divide(uint32_t depth) {
  const char *hindrance = find_hindrance(depth);
  if (hindrance) return hindrance;
  unsigned number = 0;
  while (number < SP_MOST_REMOTES && jobs.crews[number].bench) number++;
  if (number == SP_MOST_REMOTES) return "too many divided sets were half read";
  if (!sp_open_board()) return "there was no shared memory";
  if (!jobs.is_stopped_at_exit) jobs.is_stopped_at_exit = atexit(stop_crews) == 0;
  sp_account_heap_in(&sp_shared->first_heap_bytes);
  sp_os_adopt_orphans(true);
  sp_crew *crew = &jobs.crews[number];
  if (!sp_start_crew(crew, &sp_shared->benches[number])) return "no process could be started";
  jobs.searches++;
  crew->farewell.ending.has_value = depth > 0 && sp_current_set()->has_value;
  if (depth > 0) {
    sp_make_remote(number);
  } else {
    jobs.outermost = crew;
    sp_queue_start(&sp_current_search()->queue);
    sp_undo_to_trunk();
    sp_options.planned_heap /= sp_options.jobs + 1;
    sp_collect_between_runs(true);
    sp_chunks_trim(0);
  }
  return NULL;
}

/* Adds to a search's ripeness. Returns whether to try dividing it: when it has just become ripe,
 * and again whenever its ripeness has doubled. */
static bool ripens(sp_search *search, uint32_t milliseconds) {
  uint32_t before = search->ripeness;
  if (before >= MOST_RIPENESS) return false;
  uint32_t now = search->ripeness += milliseconds;
  bool has_doubled = (now ^ before) > before;
  return has_doubled && now >= jobs.ripeness && now >= sp_heap_bytes() / HEAP_BYTES_PER_MS;
}

static void look_for_ripe_search(void) {
  double now = sp_os_elapsed_seconds(), passed = (now - jobs.looked_at) * 1000;
  if (!jobs.is_glancing) {
    jobs.looked_at = now;
    jobs.interval = passed < 1                    ? 1
                    : passed < LEAST_RIPENESS / 2 ? (uint32_t)passed
                                                  : LEAST_RIPENESS / 2;
  }
  for (uint32_t depth = jobs.is_glancing; depth <= sp_view.depth; depth++) {
    sp_search *search = &sp_tasks.searches[depth];
    if (search->as_tree && !jobs.hindrance)
      jobs.hindrance = "the program walks its search tree itself";
    if (sp_count_tasks(depth) < 2 || !ripens(search, jobs.interval)) continue;
    const char *hindrance = divide(depth);
    if (!hindrance) return;
    jobs.hindrance = hindrance;
  }
}

static void look(void) {
  bool is_before_wait = sp_tasks.may_wait, has_swept = stop_needless_crews(is_before_wait);
  sp_tasks.may_wait = false;
  if (!is_before_wait) look_for_ripe_search();
  sp_tasks.watches_waits = has_crews() && (has_swept || !is_before_wait);
  /* A set with many values has often just been left when the time comes. So a look that finds none
   * is followed by a *glance*, at the next chance. */
  jobs.is_glancing = !jobs.is_glancing && sp_view.depth == 0;
  jobs.look_at = sp_stats.steps + (jobs.is_glancing ? 1 : sp_steps_between_looks());
}

/* ---- Taking values ---- */

static void take_farewell(const sp_crew *crew) {
  if (*crew->farewell.failed_in) {
    sp_interruption.failed_in =
        memcpy(jobs.failed_in, crew->farewell.failed_in, sizeof jobs.failed_in);
  }
  if (crew->farewell.stuck.suspended) sp_stuck.waits_in = crew->farewell.stuck.waits_in;
  sp_stuck.suspended += crew->farewell.stuck.suspended;
  sp_stuck.looping += crew->farewell.stuck.looping;
  sp_stuck.has_met_nesting_limit |= crew->farewell.stuck.has_met_nesting_limit;
}

static bool has_other_work(void) {
  for (uint32_t depth = 0; depth <= sp_view.depth; depth++) {
    if (sp_count_tasks(depth) > 1 || sp_tasks.searches[depth].work.threads != SP_NIL) return true;
  }
  return false;
}

/* Overwrites the tail of a remote search with all the values that have arrived. If none does soon,
 * the other tasks have their turn. */
static void serve(sp_value tail) {
  unsigned number = sp_remote_number(tail);
  uint32_t level = sp_level_of(sp_node_of(tail));
  sp_crew *crew = &jobs.crews[number];
  sp_value value, list;
  switch (sp_hear_crew(crew, has_other_work() ? 1 : HEARTBEAT, level, &value)) {
  case SP_FOUND_PAUSE: sp_give_way(); return;
  case SP_FOUND_VALUE: {
    sp_value last = list = sp_push(value, SP_NIL);
    while (!sp_heap.is_collection_due && sp_crew_has_value(crew)) {
      sp_hear_crew(crew, 0, level, &value);
      last = sp_node_of(last)->field[1] = sp_push(value, SP_NIL);
    }
    sp_node_of(last)->field[1] = sp_new_remote_tail(number, level);
    sp_tasks.watches_waits = true;
    break;
  }
  case SP_FOUND_ERROR:
    list = sp_new_raise(value);
    stop_crew(crew);
    break;
  default:
    take_farewell(crew);
    list = sp_end_of_search(crew->farewell.ending, level);
    stop_crew(crew);
  }
  sp_assign(sp_node_of(tail), list, level);
}

static sp_finding hear_outermost(sp_value *result, bool may_pause) {
  if (jobs.has_ended) return SP_FOUND_NOTHING;
  sp_collect_between_runs(false);
  sp_finding finding;
  do finding = sp_hear_crew(jobs.outermost, HEARTBEAT, 0, result);
  while (finding == SP_FOUND_PAUSE && !may_pause);
  if (finding == SP_FOUND_VALUE || finding == SP_FOUND_PAUSE) return finding;
  jobs.has_ended = true;
  take_farewell(jobs.outermost);
  stop_crews();
  return finding;
}

void sp_jobs_start(void) {
  jobs.outermost = NULL;
  jobs.has_ended = false;
  jobs.ripeness = LEAST_RIPENESS;
  jobs.stats = (sp_statistics){0};
  jobs.searches = jobs.workers = jobs.look_at = 0;
  jobs.hindrance = NULL;
}

sp_finding sp_run_jobs(sp_value *result, uint64_t until) {
  bool may_divide = sp_options.jobs > 1 && sp_symbols[sp_program.goal].hazards & SP_VARIES;
  while (!jobs.outermost) {
    sp_tasks.pause_at = may_divide && jobs.look_at < until ? jobs.look_at : until;
    sp_finding finding = sp_run(result);
    if (finding == SP_FOUND_DEMAND) {
      serve(*result);
      if (until != UINT64_MAX) return SP_FOUND_PAUSE;
    } else if (finding != SP_FOUND_PAUSE) {
      return finding;
    } else {
      if (may_divide && (sp_stats.steps >= jobs.look_at || sp_tasks.may_wait)) look();
      if (sp_stats.steps >= until) return SP_FOUND_PAUSE;
    }
  }
  return hear_outermost(result, until != UINT64_MAX);
}

void sp_jobs_stop(void) {
  stop_crews();
  if (!sp_shared) return;
  jobs.stats.peak_heap_bytes = sp_shared->peak_heap_bytes;
  sp_add_stats(&sp_stats, &(sp_statistics){0}, &jobs.stats);
  sp_account_heap_in(NULL);
  sp_shared->peak_heap_bytes = 0;
}

void sp_print_division(void) {
  if (sp_options.jobs == 1) return;
  if (jobs.searches) {
    fprintf(stderr, "%-15s %" PRIu64 " search%s, among %" PRIu64 " worker%s\n", "divided",
            jobs.searches, jobs.searches == 1 ? "" : "es", jobs.workers,
            jobs.workers == 1 ? "" : "s");
  }
  if (jobs.hindrance) fprintf(stderr, "%-15s a search, since %s\n", "undivided", jobs.hindrance);
  else if (!jobs.searches)
    fprintf(stderr, "%-15s no search had several tasks for long\n", "undivided");
}

#endif
