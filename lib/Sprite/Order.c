#include "order.h"
#include "sprite_external.h"

SP_FUNCTION_ON_VARIABLES(Sprite_Order_prim_markInOrder, 2) {
  sp_value variable = sp_follow(args[1]);
  if (sp_is_free(variable)) sp_mark_in_order(variable, (uint64_t)sp_to_int(sp_follow(args[0])));
  return SP_TRUE;
}
