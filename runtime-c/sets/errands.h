/* A set in the argument of a set, as in `set1 f (set0 g)`.
 *
 * The set of `g` belongs to the task around both. So when `f` needs it, the search of `f` is
 * paused, and that task runs the search of `g` as an *errand*. If the errand fails, waits or loops,
 * that happens only to the branch of `f` that needed it: the other branches of `f`, and the task
 * around them, go on. */
#ifndef SP_ERRANDS_H
#define SP_ERRANDS_H

#include "sets/set_state.h"

/* Pauses the innermost set. If it is an errand, a node that takes it up again goes on the stack of
 * the task around it. */
void sp_pause_set(void);

/* Leaves an errand whose turn is over, so that the set which needs it can run its other tasks. */
void sp_pause_overdue_errand(void);

/* Set A needs set B, which is `node` and belongs to the task at depth `owner`. If B has just spent
 * a whole turn, or needs A, this ends the turns inside `owner` so that A's other tasks run instead.
 * Returns whether it did. */
bool sp_puts_off_errand(sp_value node, uint32_t owner);

/* Comes after a new errand has been entered. */
void sp_limit_chain_of_errands(void);

#endif
