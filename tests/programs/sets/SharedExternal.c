#include "sprite_external.h"

SP_FUNCTION(SharedExternal_nextNumber, 1) {
  static int64_t last;
  (void)args;
  return sp_from_int(++last);
}
