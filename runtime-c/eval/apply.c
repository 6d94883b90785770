#include "eval/apply.h"

sp_value sp_new_application(uint32_t level, sp_value function, unsigned count,
                            const sp_value *arguments) {
  sp_node *node = sp_new_function(SP_SYMBOL_APPLY, 1 + count, level);
  node->field[0] = function;
  for (unsigned index = 0; index < count; index++) node->field[1 + index] = arguments[index];
  return (sp_value)node;
}

static sp_value add_arguments(const sp_node *partial, unsigned count, const sp_value *arguments) {
  uint32_t held = sp_size_of(partial);
  sp_node *node = sp_new_value(sp_symbol_of(partial) + count, held + count);
  for (uint32_t index = 0; index < held; index++) node->field[index] = partial->field[index];
  for (unsigned index = 0; index < count; index++) node->field[held + index] = arguments[index];
  return (sp_value)node;
}

__attribute__((noinline)) sp_value sp_apply_slowly(sp_value function, unsigned count,
                                                   sp_value first, sp_value second,
                                                   sp_value third) {
  const sp_info *info = sp_is_node(function) ? sp_info_of(sp_node_of(function)) : NULL;
  if (!info || !info->missing) sp_fatal("the program is ill-typed: it applied what is no function");
  const sp_value arguments[2 * SP_MAX_APPLY] = {first, second, third};
  unsigned taken = info->missing;
  if (taken > count) return add_arguments(sp_node_of(function), count, arguments);

  const sp_value *rest = arguments + taken;
  sp_value result = info->entry(sp_node_of(function), first, second, third);
  sp_value waited = result ? result : sp_interruption.pending;
  if (result) result = sp_demand(result, "Prelude.apply");
  if (result) return sp_apply(result, count - taken, rest[0], rest[1], rest[2]);
  if (sp_given_up()) return SP_INTERRUPTED;
  return sp_save_node(sp_new_application(sp_view.level, waited, count - taken, rest));
}

sp_value sp_step_apply(sp_node *self) {
  uint32_t outer = sp_open_node(self);
  sp_value function =
      SP_STACK_EXHAUSTED() ? SP_INTERRUPTED : sp_demand(self->field[0], "Prelude.apply");
  if (!function) return sp_keep_node(self, outer);
  unsigned count = sp_size_of(self) - 1;
  sp_value result = sp_apply(function, count, self->field[1], count > 1 ? self->field[2] : 0,
                             count > 2 ? self->field[3] : 0);
  return sp_close_node(self, outer, result);
}
