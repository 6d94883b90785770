/* The searches under way: the outermost, and the encapsulated ones (sets) inside it.
 *
 * Each has a queue of tasks, at most one running task, and a deadline. The core knows no more of
 * sets and of the picture of the search than the two tables of hooks here. */
#ifndef SP_SEARCHES_H
#define SP_SEARCHES_H

#include "eval/branches.h"
#include "eval/world.h"
#include "search/queue.h"

typedef struct {
  bool running; /* whether `work` is a task's */
  bool as_tree; /* it yields its forks, where others yield values */
  sp_work work;
  sp_queue queue;
  uint64_t deadline;          /* the step at which this search's turn ends */
  uint64_t earliest_deadline; /* of this search and those around it */
  uint32_t vertex;            /* the running task in the picture of the search */
  uint32_t ripeness;          /* for how long it has been seen with several tasks (jobs.c) */
} sp_search;

typedef enum { SP_ENTERED_SET, SP_REENTERED_SET, SP_PUT_OFF_SET, SP_SET_TOO_DEEP } sp_set_entry;

/* What the core asks of sets (sets/sets.c). A hook works on the innermost search, unless it is
 * given another, and may leave it. */
typedef struct {
  /* The running task needs the further values of a set. */
  sp_set_entry (*enter)(sp_value node);
  bool (*is_started)(const sp_node *node);
  void (*pause)(void);
  /* Pauses it because its task needs a choice or a variable of a search further out. */
  void (*pause_for_argument)(void);

  /* What has become of the running task. */
  void (*on_value)(sp_value value);
  void (*on_tree_fork)(sp_value subject, sp_value alternatives);
  void (*on_failure)(uint32_t failure_depth);
  void (*on_stuck)(bool for_ever);
  /* Passes an error out of the set. Returns false if the task outside has no need to know yet. */
  bool (*on_error)(sp_value *error);
  void (*on_empty_queue)(void);
  /* Ends the turn of the set at that depth. Returns whether some of its tasks wait for a variable
   * from outside. */
  bool (*end_turn)(uint32_t depth);

  /* Hands over the values that were found ahead of demand. Returns false if there are none. */
  bool (*hand_over)(void);

  void (*visit)(void (*visit)(sp_value *));
  void (*sweep)(bool (*survives)(sp_value *));
  void (*stop)(void);
} sp_set_hooks;

/* What becomes of the running task, for the picture of the search (observers/search_tree.h). */
typedef struct {
  void (*fork)(sp_value subject);
  void (*alternative)(sp_value subject, sp_value alternatives, size_t index);
  void (*value)(sp_value value);
  void (*end)(const char *how);
} sp_picture_hooks;

typedef struct {
  sp_search *searches;    /* the outermost first; the innermost is at `sp_view.depth` */
  uint32_t capacity;      /* of `searches` */
  sp_value parked;        /* the task that waits to perform an effect (actions.h), or nil */
  sp_choice_point *limit; /* from here on a fork takes the slow path */
  uint64_t swaps;         /* the log entries that task switches have gone through */
  uint64_t charged_forks; /* those that the deadlines have been brought forward for */

  uint64_t give_up_at; /* the step at which an error stops what runs (`sp_limit_steps`) */

  /* What the optional parts set. */
  const sp_set_hooks *sets;        /* NULL until a set is needed */
  uint64_t hand_over_at;           /* the step at which `sets->hand_over` is due */
  const sp_picture_hooks *picture; /* NULL unless the search is drawn */

  /* What the workers set, to divide a search. */
  uint32_t base;     /* the depth of the search whose findings `sp_run` reports */
  uint64_t pause_at; /* it returns at its first chance after that step */
  bool is_spreading; /* it does so promptly, and also after each fork of that search */
  sp_vector held;    /* tasks of that search that are kept out of its queue */
  bool performs;     /* whether a goal that is an action is performed, or is just a value */
  /* A program that waits for input makes no collection, which would keep the workers of a dropped
   * set alive. So while `watches_waits` holds, `sp_run` pauses once before such an effect, and says
   * so in `may_wait`. */
  bool watches_waits, may_wait;

  /* What a host may set. */
  sp_vector arguments;  /* for the goal; they are no roots */
  bool pauses_promptly; /* even a task that is alone keeps to `pause_at` */
  bool is_cautious;     /* no collection starts that could run out of memory */
} sp_task_state;

extern SP_PER_THREAD sp_task_state sp_tasks;

SP_INLINE sp_search *sp_current_search(void) { return &sp_tasks.searches[sp_view.depth]; }

SP_INLINE void sp_push_work(sp_value node) {
  sp_work *work = &sp_current_search()->work;
  work->stack = sp_push(node, work->stack);
}

SP_INLINE bool sp_has_parked_task(void) { return sp_tasks.parked != SP_NIL; }

/* Whether the node is a set that is paused or under way. */
SP_INLINE bool sp_is_started_search(const sp_node *node) {
  return sp_symbol_of(node) == SP_SYMBOL_SUBSEARCH && sp_tasks.sets &&
         sp_tasks.sets->is_started(node);
}

/* Sets up the search at `sp_view.depth`, which has just been opened, with nothing to do and a turn
 * of so many steps. */
sp_search *sp_start_search(uint64_t steps);
void sp_stop_searches(void);
void sp_visit_searches(void (*visit)(sp_value *));

/* Lets the turn of the search at that depth end so many steps from now. */
void sp_set_deadline(uint32_t depth, uint64_t steps);

/* Counts work that is no step against the turns of the searches at those depths. */
void sp_shorten_turns(uint32_t first, uint32_t last, uint64_t steps);

/* Starts the first turn of the outermost search, whose only task has just forked. */
void sp_start_first_turn(void);

/* Notes that the outermost search now has tasks in the heap, besides the one that was alone. */
void sp_stop_being_alone(void);

/* Moves the only task to a branch that an error can undo (actions.h). */
void sp_make_savepoint(void);

#endif
