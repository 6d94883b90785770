#include "sets/remote.h"

SP_PER_THREAD sp_value sp_remote_tails[SP_MOST_REMOTES];

unsigned sp_remote_number(sp_value tail) { return (unsigned)sp_small_of(sp_get(tail, 1)); }

sp_value sp_new_remote_tail(unsigned number, uint32_t level) {
  sp_value tail = sp_new_function2(SP_SYMBOL_SUBSEARCH, level, SP_REMOTE_SET, SP_SMALL(number));
  return sp_remote_tails[number] = tail;
}

void sp_make_remote(unsigned number) { sp_leave_with(sp_new_remote_tail(number, sp_outer_leaf())); }

void sp_sweep_remotes(bool (*survives)(sp_value *)) {
  for (sp_value *tail = sp_remote_tails; tail < sp_remote_tails + SP_MOST_REMOTES; tail++) {
    if (*tail && !survives(tail)) *tail = sp_tasks.pause_at = 0;
  }
}

void sp_forget_remotes(void) { memset(sp_remote_tails, 0, sizeof sp_remote_tails); }
