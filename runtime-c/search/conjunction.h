/* The threads of one task, and the checks that binding a variable starts.
 *
 * `a & b` evaluates `a` and leaves a *spark* for `b`. When a thread must wait for a variable, the
 * task goes on with another, or makes one from a spark. A thread is only a place in the graph at
 * which to go on: its results reach the others through the nodes that it updates.
 *
 * Binding a variable that has attributes (variables.h) starts a *check*: their hooks go on top of
 * the running thread's stack, and no other thread runs until they have ended or wait. A check may
 * also be *put off*, until the task does something that could show that the check would fail. */
#ifndef SP_CONJUNCTION_H
#define SP_CONJUNCTION_H

#include "search/searches.h"

sp_value sp_both(sp_value left, sp_value right);

/* Starts a thread for the constraint, and evaluates the value. */
sp_value sp_spawn(sp_value constraint, sp_value value);

/* Takes over a list of `&` nodes, the outermost first, up to the cell `end`. */
void sp_add_sparks(sp_value conjunctions, sp_value end);

/* Makes the running thread wait (sleepers.h). Returns false if no other thread can go on. */
bool sp_block_thread(sp_value awaited);

/* Goes on with another thread in place of one that has ended or been stored, if any can. */
bool sp_switch_thread(void);

/* Gives way to a thread whose variable has been bound, if there is one. */
bool sp_yield_to_woken_thread(void);

/* Gives way to a thread that is woken or was preempted, since it may fail and spare the fork. */
bool sp_yield_before_fork(void);

/* At the end of a slice, *preempts* the running thread for a woken one, or else for one that was
 * preempted earlier. */
void sp_rotate_threads(void);

/* Gives way to a thread that has not started or that gave way itself, if there is one. */
bool sp_yield_to_idle_thread(void);

/* A list of all that the task's threads await from the searches around it. */
sp_value sp_awaited_from_outside(void);

/* Makes the running thread check a list of attributes, whose variable now stands for the value. */
void sp_start_check(sp_value attributes, sp_value value);

/* Puts off a call. Only a check may do so, since it has no choice points on the C stack. */
void sp_put_off_check(sp_value call);

/* Takes all that has been put off from the task, as one call; or returns nil. */
sp_value sp_take_put_off_checks(void);

bool sp_has_put_off_checks(void);

/* Makes the running thread do what has been put off. Returns false if there is nothing, or if the
 * thread is in the middle of a check. */
bool sp_catch_up(void);

/* For the scheduler, before it runs a task whose `threads` are not nil. */
void sp_attend_to_checks(void);

/* Makes the main thread the running one, and drops the others. */
void sp_keep_main_thread(void);

sp_value sp_main_stack(const sp_work *work);

/* Of a task that has no thread left to run: the stack of the one that waited last, and in what. */
sp_value sp_last_blocked(const char **waits_in);

#endif
