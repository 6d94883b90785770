#include "sets/read_ahead.h"

#include "graph/brent.h"
#include "graph/stats.h"
#include "graph/symbols.h"
#include "os/options.h"
#include "sets/seal.h"

/* Looking for a breach, and steps that may be in vain, each cost less than leaving the search has.
 */
enum {
  FEWEST_VALUES = 64,
  FEWEST_NODES = 512,
  NODES_PER_VALUE = 4,
  STEPS_PER_VALUE = 16,
  MOST_STEPS = 1 << 15,
};

SP_PER_THREAD sp_read_ahead_state sp_read_ahead;

void sp_forget_held_values(void) {
  sp_read_ahead.count = 0;
  sp_tasks.hand_over_at = UINT64_MAX;
}

void sp_judge_reading_ahead(void) {
  enum { COSTLY_VALUE = 512 /* steps */ };
  uint64_t steps = sp_stats.steps - sp_read_ahead.since;
  if (steps <= (uint64_t)sp_read_ahead.count * COSTLY_VALUE) return;
  sp_running_set *set = &sp_sets.at[sp_read_ahead.depth];
  set->reads_ahead = false;
  set->recent_values = 0;
}

/* With tiny slices, the smallest set is read ahead. */
void sp_consider_reading_ahead(sp_running_set *set) {
  if (SP_SMALL_MEMORY || set->reads_ahead || !sp_has_doubled(set->recent_values)) return;
  if (set->recent_values < FEWEST_VALUES && set->recent_values < sp_options.slice / 8) return;
  if (sp_program.observer) return;
  set->reads_ahead = !sp_find_breach(FEWEST_NODES + (size_t)set->recent_values * NODES_PER_VALUE);
}

bool sp_hold_back(const sp_running_set *set, sp_value value) {
  if (!sp_read_ahead.count) {
    if (!set->reads_ahead || set->is_errand) return false;
    uint64_t steps = (uint64_t)set->recent_values * STEPS_PER_VALUE;
    sp_read_ahead.values = SP_NIL;
    sp_read_ahead.depth = sp_view.depth;
    sp_read_ahead.since = sp_stats.steps;
    sp_tasks.hand_over_at = sp_stats.steps + (steps < MOST_STEPS ? steps : MOST_STEPS);
  } else if (sp_read_ahead.depth != sp_view.depth) {
    return false;
  }
  sp_read_ahead.values = sp_push(value, sp_read_ahead.values);
  sp_read_ahead.count++;
  return true;
}

sp_value sp_release_values(sp_value rest) {
  while (sp_read_ahead.values != SP_NIL) rest = sp_push(sp_pop(&sp_read_ahead.values), rest);
  sp_forget_held_values();
  return rest;
}
