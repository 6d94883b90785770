/* Evaluation on the C stack, and the one slow path out of it.
 *
 * Code that cannot go on sets `sp_interruption` and returns SP_INTERRUPTED. Each frame on the way
 * out then stores what is left of it as a continuation node, and each node under evaluation is made
 * to stand for its continuation. The graph is thus the whole state: any task may pick up any node.
 * The scheduler is also handed the continuations, innermost first, so that it need not search for
 * the place to go on. */
#ifndef SP_EVALUATE_H
#define SP_EVALUATE_H

#include "eval/fingerprint.h"
#include "graph/polling.h"
#include "graph/symbols.h"

typedef enum {
  SP_POLLED,
  SP_NEEDS_CHOICE,    /* subject: an undecided choice */
  SP_NEEDS_NARROWING, /* subject: a variable, to be bound to each of the alternatives */
  SP_NEEDS_BINDING,   /* subject: what to wait for (conjunction.h) */
  SP_NEEDS_SUBSEARCH, /* subject: a node that stands for an encapsulated search's further values */
  SP_NEEDS_COMMIT,    /* an effect must wait until no other task is left */
  SP_NEEDS_SAVEPOINT, /* subject: a variable, whose binding a `catch` may have to undo */
  /* From here on the evaluation is given up, and frames store nothing. */
  SP_FAILED,
  SP_RAISED, /* subject: an IOError */
  SP_LOOPED,
} sp_reason;

typedef struct {
  sp_reason reason;
  sp_value subject, alternatives;
  uint32_t failure_depth; /* the search in which the failure arose */
  sp_value pending;       /* the node that stands for the interrupted call's result */
  /* The frames stored so far, as a list from the innermost to `last_cell`. Of a deep stack only
   * some are listed: the rest are found again from the next one out. */
  sp_value cells, last_cell, unlisted;
  size_t frames;
  sp_value conjunctions; /* the `&` nodes among the frames, the outermost first */
} sp_interrupt;

extern sp_interrupt sp_interruption;

/* How the variables of generated code get into a continuation node, and out again. */
typedef struct {
  /* A function is resumed through its own entry: the poll there fires, and finds this node. */
  sp_node *resuming;
  uintptr_t limit_before_resuming;
  sp_value restored; /* a node whose fields are the variables */
  sp_value returned; /* the result of the call that it waited for, or SP_INTERRUPTED */
  sp_value overflow[SP_MAX_FIELDS]; /* the values that do not fit into the arguments of a call */
} sp_frame_state;

extern sp_frame_state sp_frames;

sp_step sp_step_resume;

SP_INLINE sp_value sp_interrupt_for(sp_reason reason, sp_value subject) {
  sp_interruption.reason = reason;
  sp_interruption.subject = sp_interruption.pending = subject;
  return SP_INTERRUPTED;
}

SP_INLINE bool sp_given_up(void) { return sp_interruption.reason >= SP_FAILED; }

sp_value sp_fail(void);
sp_value sp_raise(sp_value error);

/* The value must not be in head normal form already. */
SP_INLINE sp_value sp_enter(sp_value value) {
  return sp_info_of(sp_node_of(value))->step(sp_node_of(value));
}

/* To head normal form: a value or an unbound variable. */
SP_INLINE sp_value sp_evaluate(sp_value value) {
  return sp_is_value(value) ? value : sp_enter(value);
}

/* To a value. A variable is narrowed to the alternatives (variables.h), or with 0 waited for. */
sp_value sp_demand(sp_value value, sp_value alternatives);

/* Starts a step function: returns the caller's level. */
SP_INLINE uint32_t sp_open_node(const sp_node *self) {
  uint32_t outer = sp_view.level;
  sp_view.level = sp_level_of(self);
  return outer;
}

/* Ends a step function with a result or SP_INTERRUPTED. */
sp_value sp_update_slowly(sp_node *self, uint32_t outer, sp_value result);
sp_value sp_close_node(sp_node *self, uint32_t outer, sp_value result);

/* Ends a step function that was interrupted before it had anything to store. */
sp_value sp_keep_node(sp_node *self, uint32_t outer);

/* Ends a step function with a new constructor that cannot take the node's place. Fields past the
 * second are taken from `sp_frames.overflow`. */
sp_value sp_rewrite_slowly(sp_node *self, uint32_t outer, uint32_t head, sp_value, sp_value);

/* Stores a frame of generated code. Values past the fifth are taken from `sp_frames.overflow`. */
sp_value sp_save(uint32_t symbol, sp_value, sp_value, sp_value, sp_value, sp_value);

/* Stores a frame of the runtime: a function node that does what is left. */
sp_value sp_save_node(sp_value node);

/* Adds a node to the list that the scheduler gets. */
void sp_list_frame(sp_value node);

/* Takes the node that is being resumed, and returns the point at which to go on. */
unsigned sp_resumption(void);

/* For a function that keeps its variables in an array. `mask` has a bit for each live one. */
sp_value sp_save_array(uint32_t symbol, const sp_value *variables, const char *mask);
void sp_restore_array(sp_value *variables, const char *mask, size_t count);

#endif
