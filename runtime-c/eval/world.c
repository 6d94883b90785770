#include "eval/world.h"

#include "sprite_external.h"

SP_PER_THREAD sp_world_state sp_world;

sp_value sp_new_error(uint32_t symbol, const char *message) {
  return sp_new_value1(symbol, sp_from_string(message, strlen(message)));
}

sp_value sp_step_raise(sp_node *self) { return sp_raise(self->field[0]); }
