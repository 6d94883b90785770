/* Stamps: what a walk has found below a value node, kept so that the next walk can stop there.
 *
 * The marks of terms.h must hold for every task. A stamp need hold only under one branch of the
 * search. That serves a table such as `map (+ x) [1 .. n]` once `x` is decided: all tasks see its
 * cells, but each has its own links for the elements.
 *
 * A stamp takes the place of the node's level, and names the branch by a serial number. So nothing
 * has to be undone: the stamp is simply not believed while that branch is not in force.
 *
 *     31    30    29   28       3 2     0
 *   | old | aged | 1 |  serial   | facts |
 */
#ifndef SP_STAMPS_H
#define SP_STAMPS_H

#include "eval/terms.h"

/* The facts. Unless it has SP_HOLDS_UNKNOWN, a stamped node reaches no choice and no variable, and
 * no call below it makes one or has an effect. */
enum {
  SP_HOLDS_HAZARD = 1,  /* a function value with hazards (symbols.h) */
  SP_HOLDS_PENDING = 2, /* something that is not in normal form */
  SP_HOLDS_UNKNOWN = 4, /* what was not looked into, since it belongs to a search further out */
  SP_FACT_BITS = 3,
};

typedef struct {
  uint32_t facts;
  uint32_t level; /* the deepest of a link or a call below the node; 0 for those up to the trunk */
} sp_summary;

/* The level is that of a branch in the heap, on the running task's path. Returns false if the node
 * was left as it is, so that another should get the stamp. */
bool sp_stamp(sp_node *node, sp_summary summary);

/* Returns false if the value node has no stamp that holds for the running task. */
bool sp_read_stamp(const sp_node *node, sp_summary *summary);

/* Whether a stamp says that the term has none of these facts. The running evaluation then depends
 * on the stamp's branch. */
SP_INLINE bool sp_is_stamped_without(sp_value term, uint32_t facts) {
  sp_summary summary;
  if (!sp_is_node(term) || SP_LIKELY(!(sp_node_of(term)->mark & SP_MARK_STAMPED))) return false;
  if (!sp_is_value(term) || !sp_read_stamp(sp_node_of(term), &summary) || summary.facts & facts) {
    return false;
  }
  sp_depend(summary.level);
  return true;
}

#endif
