/* Monadic IO.
 *
 * An action is a function of the *world*, and returns its result inside a constructor. The world
 * cannot be forked, so a task that reaches an effect while others are left is parked until they
 * have failed. If a second one reaches an effect, the action was not deterministic.
 *
 * A handler must not go on under the decisions of a branch that came to nothing: in
 * `catch (x =:= 1 &> failed) handler`, the handler finds `x` free. So inside `catch` the first
 * decision after an effect makes a *savepoint*: a branch under the trunk, whose log can be undone.
 * The next effect makes it part of the trunk. */
#ifndef SP_ACTIONS_H
#define SP_ACTIONS_H

#include "eval/world.h"

sp_value sp_await_commit(void);

/* Comes before each effect. */
SP_INLINE sp_value sp_commit(sp_value world) {
  return SP_LIKELY(sp_is_alone()) || world != SP_WORLD ? SP_UNIT : sp_await_commit();
}

/* The same, for an effect that may wait for input or for a command (see `watches_waits`). */
sp_value sp_commit_to_wait(sp_value world);

sp_value sp_catch(sp_value action, sp_value handler, sp_value world);

/* For the scheduler. */

/* A node that stands for `result` once no other task is left. */
sp_value sp_new_commit(uint32_t level, sp_value result);

/* A node that performs the action and has its normalised result, still inside the constructor. */
sp_value sp_new_performance(sp_value action);

/* Parks the running task. If one is parked already, this leaves it running and returns the
 * error; otherwise 0. */
sp_value sp_park_task(void);
sp_value sp_unpark_task(void);

/* Forgets how to undo what neither the handler nor the rest of the program could see. Otherwise the
 * savepoint would hold the start of every stream that is consumed under it. */
void sp_trim_savepoint(void);

/* Hands an error to the running task's innermost `catch`. Returns false if it has none, with the
 * error as the base search (searches.h) sees it. */
bool sp_deliver_error(sp_value *error);

#endif
