/* Shared constants: deterministic functions of no arguments, evaluated once for all their uses.
 *
 * The node of one depends on no decision, and so serves every task. Each depth of encapsulated
 * search has a node of its own, since a failure must be told from one in a set's argument.
 *
 * A constant may be a table, which should stay, or a stream, whose start should not. So one that
 * alone keeps more than its *allowance* alive is dropped, and made again if it is needed. The
 * allowance then grows: a table is made a few times at most, whatever its size. */
#ifndef SP_CONSTANTS_H
#define SP_CONSTANTS_H

#include "eval/fingerprint.h"

/* Generated code has one for each constant, all zero at first. */
typedef struct sp_constant {
  sp_value node;    /* or 0 */
  bool is_in_use;   /* it has been looked up again since the last major collection, or since it was
                       made */
  size_t allowance; /* in bytes; 0 until the constant is first made */
  struct sp_constant *next;   /* of all that have been made */
  struct sp_constant **inner; /* for each depth from 1 on */
  uint32_t depths;
} sp_constant;

sp_value sp_find_constant(sp_constant *constant, uint32_t symbol);

SP_INLINE sp_value sp_constant_node(sp_constant *constant, uint32_t symbol) {
  if (SP_UNLIKELY(!constant->node || sp_view.level >= sp_first_level_of(1))) {
    return sp_find_constant(constant, symbol);
  }
  constant->is_in_use = true;
  return constant->node;
}

/* For the collector, once it has copied all else that is live. */
void sp_visit_constants(bool is_major);

void sp_forget_constants(void);

#endif
