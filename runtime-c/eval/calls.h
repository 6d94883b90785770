/* What a build with --trace or --profile tells its *observer*.
 *
 * Nearly every function of such a build has a *call record* as its first variable: that of the call
 * in whose text it stands. A thunk holds that of the code which made it. What a record is, is the
 * observer's own affair, and () stands for none. */
#ifndef SP_CALLS_H
#define SP_CALLS_H

#include "eval/evaluate.h"

/* A function of the source: `Stock.price.find`, `find` and `Stock.curry:12`. */
typedef struct {
  const char *name, *call, *place;
} sp_site;

typedef enum {
  SP_SEES_START,
  SP_SEES_RUNTIME,    /* generated code has returned to the scheduler */
  SP_SEES_COLLECTION, /* which ends with the former */
  /* What has become of the running task. It is still in place. */
  SP_SEES_FAILURE,
  SP_SEES_ERROR,
  SP_SEES_SUSPENSION,
  SP_SEES_LOOP,
  /* Comes before the error. The running call is the one that made the fork (blame.h). */
  SP_SEES_NONDETERMINISM,
} sp_sight;

typedef enum { SP_HAD_VALUE, SP_HAD_NO_VALUE, SP_HAD_ERROR, SP_WAS_STOPPED } sp_outcome;

typedef struct sp_observer {
  void (*attend)(sp_value call); /* that call's code is running from now on */
  void (*unwind)(sp_value call); /* it is being given up; the innermost comes first */
  void (*see)(sp_sight sight);
  void (*report)(sp_outcome outcome); /* to standard error, once for each start */
  bool sees_every_failure;            /* so no choice may be backtracked in C */
} sp_observer;

/* The record of the code that ran last: where a partial application finds its caller's. */
extern SP_PER_THREAD sp_value sp_running_call;

SP_INLINE sp_value sp_caller(void) { return sp_running_call; }
SP_INLINE void sp_attend(sp_value call) { sp_program.observer->attend(sp_running_call = call); }

/* Passes a result on. */
sp_value sp_unwind(sp_value call, sp_value result);

/* The record that a stored frame holds, if that is a node; or else (). */
sp_value sp_call_of_frame(sp_value frame);

SP_INLINE void sp_show_observer(sp_sight sight) {
  if (SP_UNLIKELY(sp_program.observer)) sp_program.observer->see(sight);
}

#endif
