#include "sprite_system.h"

SP_ACTION(Test_Prop_Guarded_stepsSoFar, 0) { return sp_from_int((int64_t)sp_steps_so_far()); }

SP_ACTION(Test_Prop_Guarded_limitSteps, 1) {
  sp_limit_steps((uint64_t)sp_to_int(args[0]));
  return sp_unit();
}

SP_ACTION(Test_Prop_Guarded_liftLimit, 0) {
  sp_limit_steps(UINT64_MAX);
  return sp_unit();
}
