/* The tasks of a set that wait for a variable, or for another set, from outside.
 *
 * They are kept apart from its queue. When only such tasks are left, the set itself waits, as a
 * thread of the task around it. */
#ifndef SP_WAITING_H
#define SP_WAITING_H

#include "sets/set_state.h"

/* Whether the node is a paused set, all of whose tasks must go on waiting. */
bool sp_is_blocked_set(sp_value node);

/* The running task can do nothing until a variable is bound, or ever. */
void sp_subtask_stuck(bool for_ever);

/* Queues the tasks of the set at that depth that need wait no longer. */
void sp_wake_subtasks(uint32_t depth);

/* Leaves the innermost set, whose queue is empty, unless a task can be woken. */
void sp_finish_subsearch(void);

#endif
