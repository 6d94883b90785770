#include "eval/calls.h"

SP_PER_THREAD sp_value sp_running_call = SP_UNIT;

sp_value sp_unwind(sp_value call, sp_value result) {
  if (!result && sp_given_up() && call != SP_UNIT) sp_program.observer->unwind(call);
  return result;
}

sp_value sp_call_of_frame(sp_value frame) {
  if (sp_is_value(frame)) return SP_UNIT;
  const sp_info *info = sp_info_of(sp_node_of(frame));
  bool has_variables = info->size && (sp_is_continuation(info) || info->kind == SP_KIND_FUNCTION);
  size_t first = info->kind == SP_KIND_RETURN;
  if (!has_variables || first == info->size) return SP_UNIT;
  return sp_has_symbol(sp_get(frame, first), SP_SYMBOL_RECORD) ? sp_get(frame, first) : SP_UNIT;
}
