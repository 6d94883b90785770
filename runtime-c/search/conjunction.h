/* Residuation: the threads of one task.
 *
 * `a & b` evaluates `a` and leaves a *spark* for `b`. When a thread must wait for a variable, the
 * task goes on with another, or makes one from a spark. A thread is only a place in the graph at
 * which to go on: its results reach the others through the nodes that it updates.
 *
 * Besides a variable, a thread may await the next value of a search that it is inside, or any one
 * of a list of these. That stands in a record, since a variable may be bound to a list. */
#ifndef SP_CONJUNCTION_H
#define SP_CONJUNCTION_H

#include "search/searches.h"

sp_value sp_both(sp_value left, sp_value right);

/* Starts a thread for the constraint, and evaluates the value. */
sp_value sp_spawn(sp_value constraint, sp_value value);

/* Takes over a list of `&` nodes, the outermost first, up to the cell `end`. */
void sp_add_sparks(sp_value conjunctions, sp_value end);

/* Whether a thread that awaits this must go on waiting. */
bool sp_is_awaited(sp_value awaited);

/* Makes the running thread wait. Returns false if the task has no thread that can go on. */
bool sp_block_thread(sp_value awaited);

/* Goes on with another thread in place of one that has ended or been stored, if any can. */
bool sp_switch_thread(void);

/* Gives way to a thread whose variable has been bound, if there is one. A task does so before it
 * forks, since a constraint may cut the search short. */
bool sp_yield_to_woken_thread(void);

/* Gives way to a thread that has not started or that gave way itself, if there is one. */
bool sp_yield_to_idle_thread(void);

/* A list of all that the task's threads await from the searches around it. */
sp_value sp_awaited_from_outside(void);

/* Makes the main thread the running one, and drops the others. */
void sp_keep_main_thread(void);

sp_value sp_main_stack(const sp_work *work);

/* Of a task that has no thread left to run: the stack of the one that waited last, and in what. */
sp_value sp_last_blocked(const char **waits_in);

#endif
