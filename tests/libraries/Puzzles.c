#include "sprite_external.h"

SP_ACTION(Puzzles_callBack, 2) {
  int64_t (*function)(int64_t) = (int64_t (*)(int64_t))(intptr_t)sp_to_int(args[0]);
  return sp_from_int(function(sp_to_int(args[1])));
}

SP_FUNCTION(Puzzles_swap, 1) {
  static SP_PER_THREAD sp_slot kept;
  sp_value before = kept.value ? kept.value : sp_nil();
  sp_keep(&kept, args[0]);
  return before;
}
