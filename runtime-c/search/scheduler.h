/* The loop that runs tasks, and deals with whatever interrupts them. */
#ifndef SP_SCHEDULER_H
#define SP_SCHEDULER_H

#include "graph/node.h"

typedef enum {
  SP_FOUND_VALUE,
  SP_FOUND_ACTION_RESULT, /* the goal was an action, and has been performed */
  SP_FOUND_ERROR,         /* an IOError that nothing caught */
  SP_FOUND_NOTHING,       /* no task is left */
  SP_FOUND_PAUSE,         /* it has come to `sp_tasks.pause_at` */
  SP_FOUND_DEMAND,        /* the tail of a remote set is needed (sets/remote.h) */
  SP_FOUND_NO_ROOM,       /* for a collection, under `sp_tasks.is_cautious` */
} sp_finding;

/* The tasks that could never go on. */
typedef struct {
  uint64_t suspended, looping;
  const char *waits_in; /* the primitive of the last that was suspended, or NULL */
  /* A task that would nest its searches past the limit is given up, so that the others still have
   * their values. That is an error only if one of the outermost search gets stuck for it. */
  bool has_met_nesting_limit;
} sp_stuck_tasks;

extern SP_PER_THREAD sp_stuck_tasks sp_stuck;

/* The goal is applied to the values in `sp_tasks.arguments`. */
void sp_scheduler_start(void);
void sp_scheduler_stop(void);

/* Runs until there is something to report. The result is in normal form, and can be read until the
 * next call. Only an error and an action's result are final. */
sp_finding sp_run(sp_value *result);

/* Lets the task that has just found a value or an error find it again when it next runs. */
void sp_put_off_finding(void);

/* Between calls of `sp_run`, this collects what is due, or with `is_whole` everything. */
void sp_collect_between_runs(bool is_whole);

#endif
