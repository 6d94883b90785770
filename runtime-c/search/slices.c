#include "search/slices.h"

#include "graph/collector.h"
#include "graph/stats.h"
#include "os/options.h"
#include "search/conjunction.h"
#include "search/tasks.h"

void sp_leave_searches_to(uint32_t depth) {
  while (sp_view.depth > depth) sp_tasks.sets->pause();
}

void sp_end_turn(uint32_t depth, bool must_pause) {
  sp_search *search = &sp_tasks.searches[depth];
  sp_spill();
  bool has_others = sp_program.parts & SP_PART_FORKS &&
                    (search->queue.length || search->queue.turns.kind > SP_LEFTMOST);
  if (has_others || search->work.threads != SP_NIL || must_pause) {
    sp_leave_searches_to(depth);
    if (search->running) sp_rotate_threads();
    sp_queue_running_task();
  }
  if (has_others && !(sp_tasks.is_spreading && depth == sp_tasks.base)) sp_start_next_turn();
  else sp_set_deadline(depth, sp_options.slice);
}

/* From the inside out, since an inner search's turn may end together with an outer one's. If a task
 * of an endless set waits for a variable, the threads around the set get their chance to bind it.
 */
void sp_end_slices(void) {
  bool is_waited_for = false;
  for (uint32_t depth = sp_view.depth + 1; depth-- > sp_tasks.base;) {
    if (is_waited_for) {
      sp_leave_searches_to(depth);
      sp_yield_to_idle_thread();
    }
    if (sp_tasks.searches[depth].deadline > sp_stats.steps) continue;
    if (depth > 0) is_waited_for |= sp_tasks.sets->end_turn(depth);
    else sp_end_turn(0, false);
  }
}

void sp_give_way(void) {
  if (sp_options.strategy != SP_SEARCH_FAIR) return;
  sp_shorten_turns(0, sp_view.depth, UINT64_MAX);
  sp_end_slices();
}

/* Shorter slices would fill the heap with tasks instead. So a slice ends early only when the heap
 * has grown by a part of all that there is, and nothing is backtracking. */
void sp_end_slices_if_heap_grew(void) {
  enum { PARTS = 16 };
  static SP_PER_THREAD struct {
    size_t kept;     /* when the heap last ended a slice */
    size_t failures; /* at the last collection */
  } last;
  if (sp_stats.minor_collections + sp_stats.major_collections == 1) last.kept = 0;
  size_t part = sp_options.planned_heap / PARTS;
  bool has_failed = last.failures != sp_interruption.failures;
  last.failures = sp_interruption.failures;
  if (has_failed || sp_options.strategy != SP_SEARCH_FAIR) return;
  if (!part || sp_kept_bytes() < last.kept + part) return;
  last.kept = sp_kept_bytes();
  sp_shorten_turns(sp_tasks.base, sp_view.depth, UINT64_MAX);
}

static uint64_t steps_until(uint64_t step) {
  return step > sp_stats.steps ? step - sp_stats.steps : 0;
}

/* A fork takes the time of several steps. The first turn of the outermost search is a slice of
 * plain steps, as the manual promises. */
static void charge_forks(void) {
  enum { BATCH = 4096, FORK_COST = 8 };
  uint64_t forks = sp_stats.forks - sp_tasks.charged_forks;
  if (SP_LIKELY(forks < BATCH)) return;
  sp_tasks.charged_forks = sp_stats.forks;
  uint32_t first = sp_tasks.searches[0].queue.turns.kind == SP_FIRST_TURN;
  if (first <= sp_view.depth) sp_shorten_turns(first, sp_view.depth, forks * FORK_COST);
}

/* One limit bounds both the steps and the C stack (polling.h). So a pause that need not be prompt
 * may come late, or a deep recursion would be stored again and again on the way to it. */
uintptr_t sp_renew_poll_for_turn(void) {
  enum { LATENESS = 256 << 10 };
  charge_forks();
  bool is_alone = sp_view.depth == 0 && sp_is_alone();
  uint64_t allowed = !is_alone || sp_options.slice < 4096 ? sp_options.slice : UINT64_MAX;
  uint64_t deadline = is_alone ? UINT64_MAX : sp_current_search()->earliest_deadline;
  bool is_prompt = sp_tasks.is_spreading || sp_tasks.pauses_promptly;
  uint64_t stop_at = sp_tasks.hand_over_at, lateness = 0;
  if (SP_UNLIKELY(sp_tasks.pause_at < stop_at) && sp_tasks.pause_at > sp_stats.steps &&
      (!is_alone || is_prompt)) {
    if (!is_prompt && stop_at == UINT64_MAX) lateness = LATENESS;
    stop_at = sp_tasks.pause_at;
  }
  if (SP_UNLIKELY(sp_tasks.give_up_at < stop_at)) stop_at = sp_tasks.give_up_at;
  if (stop_at != UINT64_MAX) {
    uint64_t left = steps_until(stop_at) + lateness + SP_POLL_MARGIN;
    if (left < allowed) allowed = left;
    if (stop_at < deadline) deadline = stop_at;
  }
  sp_poll_renew(allowed);
  return sp_poll_limit_after(steps_until(deadline));
}
