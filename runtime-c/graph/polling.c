#include "graph/polling.h"

#include "graph/stats.h"
#include "graph/symbols.h"

SP_PER_THREAD sp_poll_state sp_poll;

static void move_limit(uintptr_t limit) {
  sp_stats.steps += sp_poll.limit - sp_poll.counted_limit;
  sp_poll.limit = sp_poll.counted_limit = limit;
}

void sp_poll_start(uintptr_t top, size_t bytes) {
  enum { LEAST_BYTES = 4096 };
  if (bytes < LEAST_BYTES) bytes = LEAST_BYTES;
  sp_poll.top = top + SP_POLL_MARGIN;
  sp_poll.floor = top > bytes ? top - bytes : 0;
}

void sp_poll_renew(uint64_t steps) {
  sp_poll.is_overdrawn = false;
  move_limit(steps < sp_poll.top - sp_poll.floor ? sp_poll.top - (uintptr_t)steps : sp_poll.floor);
}

void sp_poll_charge(uint64_t steps) {
  if (!sp_program.counts_steps) return;
  bool is_left = sp_poll.limit < sp_poll.top && steps < sp_poll.top - sp_poll.limit;
  move_limit(is_left ? sp_poll.limit + (uintptr_t)steps : sp_poll.top);
  sp_stats.steps += steps;
  sp_poll.is_overdrawn = sp_stack_pointer() < sp_poll.limit;
}

void sp_poll_trip(void) { move_limit(sp_poll.top); }
