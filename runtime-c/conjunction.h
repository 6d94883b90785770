/* Residuation: the threads of one task.
 *
 * `a & b` evaluates `a` and leaves a *spark* for `b`. When a thread must wait for a variable, the
 * task goes on with another, or makes one from a spark. A thread is only a place in the graph at
 * which to go on: its results reach the others through the nodes that it updates. */
#ifndef SP_CONJUNCTION_H
#define SP_CONJUNCTION_H

#include "tasks.h"

sp_value sp_both(sp_value left, sp_value right);

/* Starts a thread for the constraint, and evaluates the value. */
sp_value sp_spawn(sp_value constraint, sp_value value);

/* Takes over a list of `&` nodes, the outermost first. */
void sp_add_sparks(sp_value conjunctions);

/* Makes the running thread wait. Returns false if the task has no thread that can go on. */
bool sp_block_thread(sp_value variable);

/* Goes on with another thread in place of one that has ended or been stored, if any can. */
bool sp_switch_thread(void);

/* Gives way to a thread whose variable has been bound, if there is one. A task does so before it
 * forks, since a constraint may cut the search short. */
bool sp_yield_to_woken_thread(void);

/* A variable of an outer search that one of the task's threads waits for, or 0. */
sp_value sp_outer_variable_awaited(void);

/* Makes the main thread the running one, and drops the others. */
void sp_keep_main_thread(void);

#endif
