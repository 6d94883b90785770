/* The searches under way, and their tasks.
 *
 * When a choice is needed, the frames above it have already been stored as nodes. Forking shares
 * them between the two tasks, each of which makes its own copy of a frame when it gets there: the
 * pull-tab steps from the choice up to the root are taken all at once, and paid for on demand.
 *
 * Most forks stay choice points (backtrack.h). This is the slow path, with tasks in the heap. */
#ifndef SP_TASKS_H
#define SP_TASKS_H

#include "eval/branches.h"
#include "search/queue.h"

typedef struct {
  bool running; /* whether `work` is a task's */
  sp_work work;
  sp_queue queue;
  uint64_t deadline;          /* the step at which this search's slice ends */
  uint64_t earliest_deadline; /* of this search and those around it */
  uint32_t vertex;            /* the running task in the picture of the search */
  uint32_t ripeness;          /* for how long it has been seen with several tasks (jobs.c) */

  /* Of an encapsulated search. */
  sp_value node;    /* stands for its further values */
  sp_value family;  /* holds the branch in force while all of its copies are paused */
  sp_value waiting; /* pairs of what is awaited from outside, and the task that waits for it */
  bool as_tree;     /* it yields its forks, where others yield values */
  bool is_errand;   /* it runs for a search beside it, and not for the task around it */
  bool reads_ahead; /* see read_ahead.h */
  bool has_stuck_task;
  uint32_t values;       /* that it has given lately; 0 only if it never has */
  int32_t outer_failure; /* the innermost search outside whose failure it met, or -1 */
} sp_search;

typedef struct {
  sp_search *searches;    /* the outermost first; the innermost is at `sp_view.depth` */
  uint32_t capacity;      /* of `searches` */
  sp_value parked;        /* the task that waits to perform an effect (actions.h), or nil */
  sp_choice_point *limit; /* from here on a fork takes the slow path */
  bool is_drawn;          /* whether the search tree is being drawn */
  uint64_t swaps;         /* the log entries that task switches have gone through */

  /* What the layer above may set, to divide a search. */
  uint32_t base;     /* the depth of the search whose findings `sp_run` reports */
  uint64_t pause_at; /* it returns at its first chance after that step */
  bool is_spreading; /* it does so promptly, and also after each fork of that search */
  sp_vector held;    /* tasks of that search that are kept out of its queue */
  bool performs;     /* whether a goal that is an action is performed, or is just a value */

  /* What a host may set. */
  sp_vector arguments;  /* for the goal; they are no roots */
  bool pauses_promptly; /* even a task that is alone keeps to `pause_at` */
  bool is_cautious;     /* no collection starts that could run out of memory */
} sp_task_state;

extern SP_PER_THREAD sp_task_state sp_tasks;

SP_INLINE sp_search *sp_current_search(void) { return &sp_tasks.searches[sp_view.depth]; }

/* Sets up the search at `sp_view.depth`, which has just been opened, with nothing to do. */
sp_search *sp_start_search(uint64_t steps);
void sp_set_deadline(uint32_t depth, uint64_t steps);
void sp_stop_searches(void);
void sp_visit_searches(void (*visit)(sp_value *));

SP_INLINE void sp_push_work(sp_value node) {
  sp_work *work = &sp_current_search()->work;
  work->stack = sp_push(node, work->stack);
}

/* Stops the running task and returns it as a node. */
sp_value sp_pause_task(void);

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

/* Runs a paused or forked task. */
void sp_resume_task(sp_value task);

/* The tasks of a search that are not waiting, with a fork's further alternatives counted as one. */
size_t sp_count_tasks(uint32_t depth);

/* Whether the running task is in the outermost search, and no other is left there. */
bool sp_is_last_task(void);

/* Moves the only task to a branch that an error can undo (actions.h). */
void sp_make_savepoint(void);

/* Splits the running task on a choice (with no alternatives) or on a variable. */
void sp_fork_task(sp_value subject, sp_value alternatives);

/* For a search that yields its forks: stops the running task and returns all its alternatives as
 * one task; and splits such a task, if it has several, into the first and the others. */
sp_value sp_pause_for_fork(sp_value subject, sp_value alternatives);
bool sp_split_task(sp_value task, sp_value *first, sp_value *others);

#endif
