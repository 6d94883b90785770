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
  SP_SUCCEEDED,       /* subject: the result of a first alternative that ran in C (choices.h) */
  SP_NEEDS_CHOICE,    /* subject: an undecided choice */
  SP_NEEDS_NARROWING, /* subject: a variable, to be bound to each of the alternatives */
  SP_NEEDS_BINDING,   /* subject: what to wait for (sleepers.h) */
  SP_NEEDS_SUBSEARCH, /* subject: a node that stands for an encapsulated search's further values */
  SP_NEEDS_REMOTE,    /* subject: the same, of a search that other processes do */
  SP_NEEDS_COMMIT,    /* an effect must wait until no other task is left */
  SP_NEEDS_SAVEPOINT, /* subject: a variable, whose binding a `catch` may have to undo */
  SP_NEEDS_CHECK,     /* subject: a variable with attributes, to be bound to `alternatives` */
  /* From here on the evaluation is given up, and frames store nothing. */
  SP_FAILED,
  SP_RAISED, /* subject: an IOError */
  SP_LOOPED,
} sp_reason;

typedef struct {
  sp_reason reason;
  sp_value subject, alternatives;
  uint32_t failure_level; /* a level of the search in which the failure arose */
  /* The names of the function that failed last, and of the primitive that waited last; or NULL. */
  const char *failed_in, *waits_in;
  size_t failures;  /* so far, for a profile */
  sp_value pending; /* the node that stands for the interrupted call's result */
  /* The frames stored so far, as a list from the innermost to `last_cell`. Each has the result that
   * the next waits for. Of a deep stack only some are listed, with () for the gap before each: the
   * rest are found again from the next one out. */
  sp_value cells, last_cell, unlisted;
  size_t frames;
  uint32_t kept_points;  /* the choice points among the frames (choices.h) */
  sp_value conjunctions; /* the `&` nodes among the frames, the outermost first */
} sp_interrupt;

extern SP_PER_THREAD sp_interrupt sp_interruption;

/* How the variables of generated code get into a continuation node, and out again. */
typedef struct {
  /* A function is resumed through its own entry: the poll there fires, and finds these. */
  const sp_info *resuming;
  uintptr_t limit; /* the poll's, and the level, to go on with */
  uint32_t level;
  sp_value restored; /* a node whose fields are the variables */
  sp_value returned; /* the result of the call that it waited for */
} sp_frame_state;

extern SP_PER_THREAD sp_frame_state sp_frames;

/* The values that do not fit into the arguments of a call. The program defines as many as it needs.
 */
extern SP_PER_THREAD sp_value sp_overflow[];

sp_step sp_step_resume, sp_step_return;

SP_INLINE sp_value sp_interrupt_for(sp_reason reason, sp_value subject) {
  sp_interruption.reason = reason;
  sp_interruption.subject = sp_interruption.pending = subject;
  return SP_INTERRUPTED;
}

SP_INLINE void sp_clear_interruption(void) {
  sp_interrupt *state = &sp_interruption;
  state->reason = SP_POLLED;
  state->last_cell = state->unlisted = 0;
  state->frames = state->kept_points = 0;
  state->conjunctions = SP_NIL;
}

SP_INLINE bool sp_given_up(void) { return sp_interruption.reason >= SP_FAILED; }

SP_INLINE sp_value sp_fail_here(const char *function) {
  sp_interruption.failed_in = function;
  sp_interruption.failures++;
  sp_interruption.failure_level = sp_view.level;
  sp_interruption.reason = SP_FAILED;
  return sp_interruption.subject = SP_INTERRUPTED;
}

/* The same, out of line; and without a name. */
sp_value sp_fail_in(const char *function);
sp_value sp_fail(void);

/* For the result of an external function. */
SP_INLINE sp_value sp_name_failure(sp_value result, const char *function) {
  if (SP_UNLIKELY(!result)) sp_interruption.failed_in = function;
  return result;
}

/* A constant name as a field that the collector passes over, and back. NULL is the distance 0. */
SP_INLINE sp_value sp_name_as_field(const char *name) {
  return SP_SMALL(name ? (intptr_t)((uintptr_t)name - (uintptr_t)&sp_program) : 0);
}
SP_INLINE const char *sp_name_in_field(sp_value field) {
  uintptr_t distance = (uintptr_t)sp_small_of(field);
  return distance ? (const char *)((uintptr_t)&sp_program + distance) : NULL;
}

/* A node that fails as an evaluation at that level would, in the function that failed last. That
 * name may be anywhere in memory, so its address is kept whole: the lowest bit goes with the level.
 */
SP_INLINE sp_value sp_new_failure(uint32_t level) {
  uintptr_t name = (uintptr_t)sp_interruption.failed_in;
  return sp_new_function2(SP_SYMBOL_FAILURE, 0, SP_SMALL(level << 1 | (name & 1)), name | 1);
}

SP_INLINE void sp_set_failure_level(sp_node *failure, uint32_t level) {
  failure->field[0] = SP_SMALL(level << 1 | (sp_small_of(failure->field[0]) & 1));
}

SP_INLINE sp_value sp_wait_for(sp_value variable, const char *primitive) {
  sp_interruption.waits_in = primitive;
  return sp_interrupt_for(SP_NEEDS_BINDING, variable);
}

sp_value sp_raise(sp_value error);

/* The value must not be in head normal form already. */
SP_INLINE sp_value sp_enter(sp_value value) {
  return sp_info_of(sp_node_of(value))->step(sp_node_of(value));
}

/* To head normal form: a value or an unbound variable. */
SP_INLINE sp_value sp_evaluate(sp_value value) {
  return sp_is_value(value) ? value : sp_enter(value);
}

/* Takes one step along a forwarding node or a link, if that leads to a value. Otherwise returns 0:
 * an evaluation that is interrupted must be stored with the node at which it began. */
SP_INLINE sp_value sp_value_behind(sp_value indirection) {
  const sp_node *node = sp_node_of(indirection);
  if (node->head >= SP_HEAD(SP_SYMBOL_LINK + 1, 0) || !sp_is_value(node->field[0])) return 0;
  sp_value target = node->field[0];
  if (node->head >= SP_HEAD(SP_SYMBOL_LINK, 0)) sp_depend(sp_level_of(node));
  return target;
}

/* These are `sp_enter` and `sp_evaluate` for a node that may well have been evaluated. */
SP_INLINE sp_value sp_enter_unless_linked(sp_value node) {
  sp_value target = sp_value_behind(node);
  return target ? target : sp_enter(node);
}

SP_INLINE sp_value sp_evaluate_quickly(sp_value value) {
  return sp_is_value(value) ? value : sp_enter_unless_linked(value);
}

/* To a value. A variable is waited for, in that primitive. */
sp_value sp_demand(sp_value value, const char *primitive);

/* These take a node that is not a value one step on, in a program with free variables. They differ
 * in what they do with an unbound variable: the first returns it, the second waits for it, the
 * third narrows it to the alternatives (variables.h), and the last two bind it to their one
 * pattern. */
sp_value sp_enter_in_search(sp_value node);
sp_value sp_await_in_search(sp_value node, const char *primitive);
sp_value sp_need_in_search(sp_value node, sp_value alternatives);
sp_value sp_need_only(sp_value node, sp_value pattern);
sp_value sp_need_atom(sp_value node, sp_value atom); /* a pattern without fields */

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
 * second are taken from `sp_overflow`. */
sp_value sp_rewrite_slowly(sp_node *self, uint32_t outer, uint32_t head, sp_value, sp_value);

/* Stores a frame of generated code. Values past the fifth are taken from `sp_overflow`. */
sp_value sp_save(uint32_t symbol, sp_value, sp_value, sp_value, sp_value, sp_value);

/* Adds a node to the list that the scheduler gets. */
SP_INLINE void sp_list_frame(sp_value node) {
  sp_interrupt *state = &sp_interruption;
  sp_value cell = sp_push(node, SP_NIL);
  if (state->last_cell) sp_node_of(state->last_cell)->field[1] = cell;
  else state->cells = cell;
  state->last_cell = cell;
  state->unlisted = 0;
}

/* Lists the last frame that was stored, which is `unlisted`. */
void sp_list_after_gap(void);

/* Stores a frame of the runtime: a function node that does what is left. */
SP_INLINE sp_value sp_save_node(sp_value node) {
  enum { ALL_LISTED = 32, SPACING = 32 };
  sp_interrupt *state = &sp_interruption;
  size_t frames = state->frames++;
  state->pending = node;
  if (SP_LIKELY(frames < ALL_LISTED)) {
    sp_list_frame(node);
  } else {
    state->unlisted = node;
    if (frames % SPACING == 0) sp_list_after_gap();
  }
  return SP_INTERRUPTED;
}

/* Runs a continuation, at a level that is at least its own. Resumption passes the poll, so that
 * each one makes progress. */
SP_INLINE sp_value sp_resume(sp_node *node, const sp_info *info, sp_value variables,
                             uint32_t level) {
  sp_frames.resuming = info;
  sp_frames.restored = variables;
  sp_frames.level = level;
  sp_frames.limit = sp_poll.limit;
  sp_poll.limit = sp_poll.top;
  return info->resume(node);
}

/* The same for one that waited for a call. Its variables come after the field for that. */
SP_INLINE sp_value sp_return_to(sp_node *node, const sp_info *info, sp_value result,
                                uint32_t level) {
  sp_frames.returned = result;
  return sp_resume(node, info, (sp_value)node + sizeof(sp_value), level);
}

/* For the function that is being resumed: returns the point at which to go on. */
unsigned sp_resumption(void);

/* For a function that keeps its variables in an array. `mask` has a bit for each live one. */
sp_value sp_save_array(uint32_t symbol, const sp_value *variables, const char *mask);
void sp_restore_array(sp_value *variables, const char *mask, size_t count);

#endif
