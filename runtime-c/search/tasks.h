/* Tasks: the alternatives of a search, each with what it has left to evaluate.
 *
 * When a choice is needed, the frames above it have already been stored as nodes. Forking shares
 * them between the two tasks, each of which makes its own copy of a frame when it gets there: the
 * pull-tab steps from the choice up to the root are taken all at once, and paid for on demand.
 *
 * Most forks stay choice points (backtrack.h). This is the slow path, with tasks in the heap. */
#ifndef SP_TASKS_H
#define SP_TASKS_H

#include "search/searches.h"

/* Stops the running task and returns it as a node. */
sp_value sp_pause_task(void);

/* Of a task that is not running. */
sp_value sp_branch_of(sp_value task);

/* Stops the running task, if there is one, and queues it to run next. */
void sp_queue_running_task(void);

/* Drops those of a paused task's frames that all tasks can see; it finds them again from the next
 * one out. Were another task to finish them, they would hold the start of each stream in between.
 */
void sp_forget_common_frames(sp_value task);

/* Whether another task has gone on with what this one was evaluating when it was paused. */
bool sp_is_overtaken(sp_value task);

/* Ends the running task. If it has a choice point, the next alternative is then running. */
void sp_drop_task(void);

/* Moves the running task's choice points into the queue, and its trail into their branches. */
void sp_spill(void);

/* Works out how many choice points may be made before the scheduler must look again. */
void sp_limit_choice_points(void);

/* Runs a paused or forked task. Returns how many log entries the switch had to redo. */
size_t sp_resume_task(sp_value task);

/* Whether a task was stopped between two forks, and not at one. */
bool sp_is_paused(sp_value task);

/* The key of the ordered search (order.h) that a task is an alternative of, or 0. */
intptr_t sp_order_of_task(sp_value task);

/* The tasks of a search that are not waiting, with a fork's further alternatives counted as one. */
size_t sp_count_tasks(uint32_t depth);

/* Whether the running task is in the outermost search, and no other is left there. */
bool sp_is_last_task(void);

/* Splits the running task on a choice (with no alternatives) or on a variable. */
void sp_fork_task(sp_value subject, sp_value alternatives);

/* For a search that yields its forks: stops the running task and returns all its alternatives as
 * one task; and splits such a task, if it has several, into the first and the others. */
sp_value sp_pause_for_fork(sp_value subject, sp_value alternatives);
bool sp_split_task(sp_value task, sp_value *first, sp_value *others);

#endif
