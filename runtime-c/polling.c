#include "polling.h"

#include "stats.h"

uintptr_t sp_stack_limit, sp_stack_top, sp_stack_floor;

/* Where the limit stood when steps were last counted. */
static uintptr_t counted_limit;

static void move_limit(uintptr_t limit) {
  sp_stats.steps += sp_stack_limit - counted_limit;
  sp_stack_limit = counted_limit = limit;
}

void sp_poll_start(uintptr_t top, size_t bytes) {
  /* Inlining can put a poll in the caller's own frame. */
  enum { ABOVE_CALLER = 4096, LEAST_BYTES = 4096 };
  if (bytes < LEAST_BYTES) bytes = LEAST_BYTES;
  sp_stack_top = top + ABOVE_CALLER;
  sp_stack_floor = top > bytes ? top - bytes : 0;
}

void sp_poll_renew(uint64_t steps) {
  move_limit(steps < sp_stack_top - sp_stack_floor ? sp_stack_top - (uintptr_t)steps
                                                   : sp_stack_floor);
}

void sp_poll_charge(uint64_t steps) {
  bool is_left = sp_stack_limit < sp_stack_top && steps < sp_stack_top - sp_stack_limit;
  move_limit(is_left ? sp_stack_limit + (uintptr_t)steps : sp_stack_top);
  sp_stats.steps += steps;
}

void sp_poll_trip(void) { move_limit(sp_stack_top); }
