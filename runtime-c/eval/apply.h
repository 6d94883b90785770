/* Applying a function value (Marlow and Peyton Jones's eval/apply). */
#ifndef SP_APPLY_H
#define SP_APPLY_H

#include "eval/evaluate.h"

sp_value sp_apply_slowly(sp_value function, unsigned count, sp_value, sp_value, sp_value);

/* `function` is a value; the arguments past `count` are ignored. */
SP_INLINE sp_value sp_apply(sp_value function, unsigned count, sp_value first, sp_value second,
                            sp_value third) {
  if (SP_LIKELY(sp_is_node(function))) {
    const sp_info *info = sp_info_of(sp_node_of(function));
    if (SP_LIKELY(info->missing == count))
      return info->entry(sp_node_of(function), first, second, third);
  }
  return sp_apply_slowly(function, count, first, second, third);
}

/* An application that is not evaluated yet. */
sp_value sp_new_application(uint32_t level, sp_value function, unsigned count,
                            const sp_value *arguments);

#endif
