/* Fair search: which group of a queue (queue.h) runs next, and for how long.
 *
 * The first turn is depth first. After it the search goes in rounds of four kinds of turn:
 *
 *   leftmost   The leftmost group goes on depth first for a slice. So the search is never much
 *              slower than a depth-first one.
 *   sweep      Each task at the cursor runs to its next fork, as in a breadth-first search. At the
 *              start of each pass, the oldest task of the leftmost group joins the row.
 *   dive       The groups at the cursor run depth first, each until it ends or its slice does. That
 *              clears away finite subtrees, and shows whether there are endless ones.
 *   long run   The tasks that have spent a slice without a fork have further slices, in turn.
 *
 * Every task runs in the end, by the dives alone: each round moves the cursor, and a group loses
 * its oldest task whenever the cursor passes. All else is there for speed.
 *
 * No work is done twice, but a sweep costs task switches and memory. The other turns therefore earn
 * it a *credit*, which holds its switches to a sixteenth of the time. It may add a modest number of
 * tasks to the row, and more only while the leftmost group goes down without end. So a finite
 * search keeps close to the time and memory of depth first, while three endless generators are
 * searched breadth first. */
#ifndef SP_TURNS_H
#define SP_TURNS_H

#include "search/searches.h"

/* A set's first turn is long, so that the values of a modest set come in depth-first order. */
enum { SP_FIRST_SLICES_OF_SET = 16 };

/* All of these work on the innermost search, which has no running task. */

/* Runs the next task, from another group if this one has ended. The queue must not be empty. */
void sp_resume_next_task(void);

/* Ends the turn, whose deadline has passed, and starts the next. */
void sp_start_next_turn(void);

/* Goes back to the leftmost group, so that `sp_queue_pop` gives all tasks from left to right. */
void sp_return_to_leftmost(void);

#endif
