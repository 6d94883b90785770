/* The loop that runs tasks, and deals with whatever interrupts them. */
#ifndef SP_SCHEDULER_H
#define SP_SCHEDULER_H

#include "graph/node.h"

typedef enum {
  SP_FOUND_VALUE,
  SP_FOUND_ACTION_RESULT, /* the goal was an action, and has been performed */
  SP_FOUND_ERROR,         /* an IOError that nothing caught */
  SP_FOUND_NOTHING,       /* no task is left */
} sp_finding;

/* The tasks that could never go on. */
typedef struct {
  uint64_t suspended, looping;
} sp_stuck_tasks;

extern sp_stuck_tasks sp_stuck;

void sp_scheduler_start(void);
void sp_scheduler_stop(void);

/* Runs until there is something to report, using at most `stack_bytes` of the C stack. The result
 * is in normal form, and can be read until the next call. */
sp_finding sp_run(sp_value *result, size_t stack_bytes);

#endif
