#include "eval/early.h"

/* An accumulator that fails or never ends does so at every round of its loop. So after each
 * `PATIENCE` tries in a row that come to nothing, twice as many are left out. */
enum { PATIENCE = 4, LONGEST_PAUSE_BITS = 24 };

static SP_PER_THREAD struct { uint32_t misses, pause; } early;

__attribute__((noinline)) static void put_off(uint32_t level) {
  sp_clear_interruption();
  sp_view.level = level;
  early.pause = (UINT32_C(1) << early.misses / PATIENCE) - 1;
  if (early.misses < PATIENCE * LONGEST_PAUSE_BITS) early.misses++;
}

sp_value sp_try_node_early(sp_value node) {
  if (SP_UNLIKELY(early.pause)) {
    early.pause--;
    return node;
  }
  uint32_t level = sp_view.level;
  sp_choice_point *limit = sp_choices.limit;
  sp_choices.limit = sp_choices.points; /* a choice must interrupt, and not fork in C */
  sp_value value = sp_enter(node);
  sp_choices.limit = limit;
  if (SP_UNLIKELY(!value)) {
    put_off(level);
    return node;
  }
  early.misses = 0;
  return value;
}
