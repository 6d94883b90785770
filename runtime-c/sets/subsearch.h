/* Entering and leaving a set's search, and handing out what it finds. All but the first work on the
 * innermost search. */
#ifndef SP_SUBSEARCH_H
#define SP_SUBSEARCH_H

#include "sets/set_state.h"

/* Starts a set, or goes on with a paused one. A tree whose task stands for a fork is left at once.
 */
void sp_enter_subsearch(sp_value node, bool is_errand);

/* Returns to the task around the set, whose node stands for `result` from now on. */
void sp_leave_with(sp_value result);

/* Does so with the paused set as the result, and returns that. */
sp_value sp_leave_paused(void);

/* Whether no task is left, not even one that waits. */
bool sp_is_exhausted(void);

/* The running task has found a value; or, in a tree, has come to a fork. */
void sp_yield_value(sp_value value);
void sp_yield_fork(sp_value subject, sp_value alternatives);

/* How a search has ended, beyond its values. */
typedef struct {
  bool has_value, has_stuck_task;
  int32_t outer_failure; /* as in `sp_running_set` */
} sp_ending;

/* What the list of a set's values ends in. */
sp_value sp_end_of_search(sp_ending ending, uint32_t level);

#endif
