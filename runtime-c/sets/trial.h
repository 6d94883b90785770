/* A *trial* runs a set's function where it is called, on the C stack and with no queue.
 *
 * Most sets are tests, as in a default rule: `isEmpty (set1 f x)`, where `f x` fails or has a value
 * within a few steps. A trial has the levels of a search one depth further in, so that failures and
 * variables from outside are told from its own. Its choice points lie above those of the task
 * around it, which need not be spilled.
 *
 * It is dropped at anything that needs the scheduler: a poll, an error, a wait, or a choice or a
 * failure of the argument. The set then starts again as a search. Only the set's own nodes are
 * lost, and what it has evaluated of its argument is kept. */
#ifndef SP_TRIAL_H
#define SP_TRIAL_H

#include "graph/node.h"

/* Returns the list of the values of `function argument`, as far as it is wanted; or 0. */
sp_value sp_try_set(sp_value function, sp_value argument, sp_wanted wanted);

void sp_forget_trials(void);

#endif
