/* Encapsulated search: a lazy list or tree whose unevaluated part is a paused search.
 *
 * The search runs on a queue of its own, one depth further in. Whatever it needs that belongs
 * further out (an argument's choice or variable, the end of an outer time slice) makes it pause,
 * and is dealt with by the task around it. If that task forks, both go on with a copy.
 *
 * An argument may be a search too, as in `set1 f (set0 g)`. The set of `g` belongs to the task
 * around both, so when `f` needs it, the search of `f` is paused and that task runs the other as an
 * *errand*. If the errand fails, waits or loops, that happens only to the branch of `f` that needed
 * it: the other branches, and the task around them, go on. */
#ifndef SP_SUBSEARCH_H
#define SP_SUBSEARCH_H

#include "search/tasks.h"

/* The values of `function argument`, with the choices of both left outside. */
sp_value sp_set_values(sp_value function, sp_value argument);
/* The values, or the search tree, of a copy of the expression: all its choices are inside. */
sp_value sp_all_values(sp_value expression);
sp_value sp_search_tree(sp_value expression);

/* Whether the node is a search that is paused or under way. */
bool sp_is_started_search(const sp_node *node);

/* For the scheduler. All but the first three work on the innermost search, and may leave it. */

/* Returns whether the search had been paused. */
bool sp_enter_subsearch(sp_value node, bool is_errand);
/* Tells, once, that the search used up a slice as an errand. */
bool sp_take_overdue(sp_value node);
/* Whether the search, of the task at that depth, is found to wait for the errand that needs it. */
bool sp_closes_circle(sp_value node, uint32_t owner);
void sp_pause_subsearch(void);
void sp_pause_overdue_errand(void);
void sp_yield_value(sp_value value);
void sp_yield_fork(sp_value subject, sp_value alternatives);
/* The running task has failed, or can do nothing until a variable is bound (or ever). */
void sp_subtask_failed(uint32_t failure_depth);
void sp_subtask_stuck(bool for_ever);
/* Queues the tasks of a search that need wait no longer. */
void sp_wake_subtasks(sp_search *search);
/* The queue is empty. */
void sp_finish_subsearch(void);
/* An error passes through. Returns it as the task outside sees it. */
sp_value sp_abandon_subsearch(sp_value error);

#endif
