/* Evaluating a thunk early, where the compiler knows that the result needs it.
 *
 * That must not change what a program does, though something due before it may fail. So it is only
 * a *try*: if the evaluation is interrupted, whether by a failure, an error, a choice or a poll,
 * the interruption is dropped. The node still stands for what is left, as it does for another task.
 */
#ifndef SP_EARLY_H
#define SP_EARLY_H

#include "eval/evaluate.h"

sp_value sp_try_node_early(sp_value node);

/* Returns the value, or else the node. */
SP_INLINE sp_value sp_try_early(sp_value value) {
  return sp_is_value(value) ? value : sp_try_node_early(value);
}

#endif
