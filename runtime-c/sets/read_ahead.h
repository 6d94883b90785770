/* Reading a set ahead of demand.
 *
 * Leaving a search and entering it again costs as much as several forks, and a lazy list would do
 * that for each value. So a set that has given many goes on for a few more steps after a value, and
 * *holds back* what it finds. Whenever it is left, for any reason, those values come first.
 *
 * No program can tell: the set must be sealed (seal.h), and an error waits in the list behind the
 * values. The extra steps are in proportion to the values given so far. One search does this at a
 * time. */
#ifndef SP_READ_AHEAD_H
#define SP_READ_AHEAD_H

#include "sets/set_state.h"

typedef struct {
  uint32_t count;  /* of the values held back. While it is 0, the other fields mean nothing */
  sp_value values; /* a list of them, the newest first */
  uint32_t depth;  /* of the search that found them */
  uint64_t since;  /* the step at which it found the first */
} sp_read_ahead_state;

extern SP_PER_THREAD sp_read_ahead_state sp_read_ahead;

void sp_forget_held_values(void);

/* Comes before the search is left with its steps used up. If its values were few, it does without
 * reading ahead for a while: that gains little then, and leaves little stack (polling.h). */
void sp_judge_reading_ahead(void);

/* The rest are about the innermost search. */

SP_INLINE bool sp_holds_values(void) {
  return sp_read_ahead.count > 0 && sp_read_ahead.depth == sp_view.depth;
}

/* Finds out, each time that its values have doubled, whether it may be read ahead. It has just
 * given one, and no task is running. */
void sp_consider_reading_ahead(sp_running_set *set);

/* Returns false if the value must be handed over at once. */
bool sp_hold_back(const sp_running_set *set, sp_value value);

/* The values that it holds, in their order, before a list. */
sp_value sp_release_values(sp_value rest);

#endif
