/* The one check by which running code learns that it must return to the scheduler.
 *
 * Every function and loop compares the C stack pointer with `sp_poll.limit`. The limit stands for
 * three things: the stack is too deep; the nursery is full (the limit is then put above every
 * frame); the time slice may be over (each step raises the limit by a byte, which also counts it).
 */
#ifndef SP_POLLING_H
#define SP_POLLING_H

#include "graph/node.h"
#include "graph/stats.h"

typedef struct {
  uintptr_t limit;
  uintptr_t top;           /* above every frame of evaluation */
  uintptr_t floor;         /* the limit for depth alone */
  uintptr_t counted_limit; /* where the limit stood when steps were last counted */
  bool is_overdrawn;       /* a charge has made the poll fire, and it has not been renewed */
} sp_poll_state;

extern SP_PER_THREAD sp_poll_state sp_poll;

SP_INLINE uintptr_t sp_stack_pointer(void) {
#if defined(__x86_64__) && !defined(__ILP32__) && !defined(SP_PLAIN_OS)
  uintptr_t pointer; /* without the frame pointer that the builtin below would cost */
  __asm__ volatile("mov %%rsp, %0" : "=r"(pointer));
  return pointer;
#elif defined(__wasm__)
  volatile char probe = 0; /* calls use a stack that we cannot see: make each use the visible one */
  uintptr_t pointer = (uintptr_t)&probe;
  return pointer;
#else
  return (uintptr_t)__builtin_frame_address(0);
#endif
}

/* Macros, because a hint about a branch does not survive being returned from a function. */
#define SP_POLL_STEP() SP_UNLIKELY(sp_stack_pointer() < ++sp_poll.limit)
#define SP_STACK_EXHAUSTED() SP_UNLIKELY(sp_stack_pointer() < sp_poll.floor)

/* How far `top` lies above the scheduler's frame, where inlining can put a poll. So many of the
 * steps that are allowed are never taken. */
enum { SP_POLL_MARGIN = 4096 };

/* Gives evaluation `bytes` of stack below the caller's frame. */
void sp_poll_start(uintptr_t top, size_t bytes);

/* Adds the steps taken to the statistics, and lets at most `steps` more pass before a poll fires.
 */
void sp_poll_renew(uint64_t steps);

/* All steps so far, with those that the statistics still lack. */
SP_INLINE uint64_t sp_poll_steps(void) {
  return sp_stats.steps + (sp_poll.limit - sp_poll.counted_limit);
}

/* Where the limit will stand after that many steps, or when every poll fires. */
SP_INLINE uintptr_t sp_poll_limit_after(uint64_t steps) {
  return steps < sp_poll.top - sp_poll.limit ? sp_poll.limit + (uintptr_t)steps : sp_poll.top;
}

/* Counts the work of a primitive as that many steps, or a loop around it would keep its turn for
 * far longer than a slice. A step stands for 2 to 5 ns. */
void sp_poll_charge(uint64_t steps);

/* Makes every poll fire until the next renewal. */
void sp_poll_trip(void);

#endif
