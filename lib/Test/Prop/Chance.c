/* The generator is SplitMix64 (Steele, Lea and Flood, 2014), which is the same on every target. */
#include "sprite_system.h"

static SP_PER_THREAD uint64_t sp_chance_state;

static uint64_t sp_chance_next(void) {
  uint64_t bits = sp_chance_state += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

SP_ACTION(Test_Prop_Chance_startFrom, 1) {
  sp_chance_state = 0;
  for (sp_value rest = args[0]; sp_is_cons(rest); rest = sp_field(rest, 1))
    sp_chance_state = sp_chance_next() ^ sp_to_char(sp_field(rest, 0));
  return sp_unit();
}

SP_ACTION(Test_Prop_Chance_below, 1) {
  int64_t bound = sp_to_int(args[0]);
  return sp_from_int(bound > 0 ? (int64_t)(sp_chance_next() % (uint64_t)bound) : 0);
}
