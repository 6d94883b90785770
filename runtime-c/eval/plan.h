/* Builds a large group of nodes from a table, which costs the C compiler far less than code would.
 *
 * A *plan* lists the nodes, each as its head and then its fields. A field is a constant or names a
 * *slot*. The first slots hold what the nodes take from outside, and the rest receive the nodes, in
 * order. So with x in slot 0,
 *
 *   SP_HEAD(F_succ, 1), SP_SLOT(0), SP_VALUE_HEAD(C_colon, 2), SP_SLOT(1), SP_SLOT(2)
 *
 * leaves `let xs = succ x : xs in xs` in slot 2. A choice lists its two alternatives and its site
 * (choices.h), and a free variable nothing. */
#ifndef SP_PLAN_H
#define SP_PLAN_H

#include "graph/node.h"

/* No constructor has such a symbol. */
#define SP_SLOT(index) SP_NULLARY(SP_MAX_SYMBOLS + (index))

/* Function nodes and variables get the level that is given. */
void sp_build(const sp_value *plan, sp_value *slots, size_t inputs, size_t nodes, uint32_t level);

#endif
