#include "search/slices.h"

#include "graph/stats.h"
#include "graph/symbols.h"
#include "os/options.h"
#include "search/conjunction.h"
#include "search/subsearch.h"

void sp_leave_searches_to(uint32_t depth) {
  while (sp_view.depth > depth) sp_pause_subsearch();
}

static void rotate(uint32_t depth) {
  sp_search *search = &sp_tasks.searches[depth];
  sp_spill();
  sp_wake_subtasks(search);
  if (search->queue.length || search->work.threads != SP_NIL || search->is_errand) {
    sp_leave_searches_to(depth);
    if (search->running) {
      sp_yield_to_woken_thread();
      sp_queue_push(&search->queue, sp_pause_task());
    }
    sp_queue_rotate(&search->queue);
  }
  sp_set_deadline(depth, sp_options.slice);
  if (search->is_errand) sp_pause_overdue_errand();
}

/* Without the cost, a task that needs one fork or errand after another would keep its turn: it
 * takes few steps, and is never running when its slice ends. */
void sp_leave_for_argument(uint32_t owner) {
  SP_PART(SETS);
  enum { PAUSES_PER_SLICE = 64 };
  uint64_t cost = sp_options.slice / PAUSES_PER_SLICE;
  for (uint32_t depth = sp_view.depth; depth > owner; depth--) {
    sp_search *search = &sp_tasks.searches[depth];
    if (search->deadline <= sp_stats.steps + cost) rotate(depth);
    else search->deadline -= cost;
    sp_leave_searches_to(depth - 1);
  }
}

/* An errand's slice counts as that of the searches that it runs for, whose other tasks would
 * otherwise never have their turn. Sets that need each other have no use for the rest of theirs. */
bool sp_puts_off_errand(sp_value node, uint32_t owner) {
  if (sp_options.strategy != SP_SEARCH_FAIR) return false;
  if (!sp_take_overdue(node) && !sp_closes_circle(node, owner)) return false;
  for (uint32_t depth = owner + 1; depth <= sp_view.depth; depth++) sp_set_deadline(depth, 0);
  return true;
}

/* From the inside out: a search whose slices end together with an outer one's must rotate too.
 * What a task of an endless search waits for may be bound only by a thread further out. */
void sp_end_slices(void) {
  bool is_waited_for = false;
  for (uint32_t depth = sp_view.depth + 1; depth-- > sp_tasks.base;) {
    sp_search *search = &sp_tasks.searches[depth];
    if (is_waited_for) {
      sp_leave_searches_to(depth);
      sp_yield_to_idle_thread();
    }
    if (search->deadline > sp_stats.steps) continue;
    rotate(depth);
    is_waited_for |= search->waiting != SP_NIL;
  }
}

void sp_give_way(void) {
  if (sp_options.strategy != SP_SEARCH_FAIR) return;
  for (uint32_t depth = sp_view.depth + 1; depth-- > 0;) sp_tasks.searches[depth].deadline = 0;
  sp_end_slices();
}
