/* Monadic IO.
 *
 * An action is a function of the *world*, and returns its result inside a constructor. The world
 * cannot be forked, so a task that reaches an effect while others are left is parked until they
 * have failed. If a second one reaches an effect, the action was not deterministic.
 *
 * A handler must not go on under the decisions of a branch that came to nothing. So inside `catch`
 * the first decision after an effect makes a *savepoint*: a branch under the trunk, whose log can
 * be undone. The next effect makes it part of the trunk. */
#ifndef SP_ACTIONS_H
#define SP_ACTIONS_H

#include "evaluate.h"

#define SP_WORLD SP_UNIT
/* What `unsafePerformIO` passes: its effects wait for nothing. */
#define SP_UNSAFE_WORLD SP_TRUE

/* Whether the outermost search has just one task, and no savepoint. */
extern bool sp_alone;
extern bool sp_has_savepoint;

/* The `catch`es that the world is inside. */
extern size_t sp_open_catches;

SP_INLINE bool sp_needs_savepoint(void) { return sp_open_catches > 0 && sp_alone; }

sp_value sp_await_commit(void);

/* Comes before each effect. */
SP_INLINE sp_value sp_commit(sp_value world) {
  return SP_LIKELY(sp_alone) || world != SP_WORLD ? SP_UNIT : sp_await_commit();
}

sp_value sp_catch(sp_value action, sp_value handler, sp_value world);

SP_INLINE sp_value sp_new_reference(sp_value value) {
  return sp_new_value1(SP_SYMBOL_REFERENCE, value);
}

SP_INLINE sp_value sp_read_reference(sp_value reference) {
  return sp_new_value1(SP_SYMBOL_IO_RESULT, sp_first(reference));
}

SP_INLINE sp_value sp_write_reference(sp_value reference, sp_value value) {
  sp_set(reference, 0, value);
  return SP_UNIT;
}

/* An IOError of that constructor, and a node that raises one. */
sp_value sp_new_error(uint32_t symbol, const char *message);
sp_value sp_new_raise(uint32_t symbol, const char *message);

/* For the scheduler. */

/* A node that stands for `result` once no other task is left. */
sp_value sp_new_commit(uint32_t level, sp_value result);

/* A node that performs the action and has its normalised result, still inside the constructor. */
sp_value sp_new_performance(sp_value action);

/* Parks the running task. Returns false, and leaves it running, if one is parked already. */
bool sp_park_task(void);
bool sp_has_parked_task(void);
sp_value sp_unpark_task(void);
void sp_visit_parked_task(void (*visit)(sp_value *));

/* Forgets how to undo what neither the handler nor the rest of the program could see. Otherwise the
 * savepoint would hold the start of every stream that is consumed under it. */
void sp_trim_savepoint(void);

/* Hands an error to the running task's innermost `catch`. Returns false if it has none, with the
 * error as the outermost search sees it. */
bool sp_deliver_error(sp_value *error);

#endif
