#include "sprite_system.h"

SP_FUNCTION_ON_VARIABLES(Sprite_Order_prim_markInOrder, 2) {
  sp_keep_in_order(args[1], (uint64_t)sp_to_int(sp_resolve(args[0])));
  return sp_from_bool(true);
}
