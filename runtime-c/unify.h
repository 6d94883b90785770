/* Strict unification, and the lazy kind that matches a functional pattern. */
#ifndef SP_UNIFY_H
#define SP_UNIFY_H

#include "node.h"

/* Both return True, or fail. */
sp_value sp_unify(sp_value left, sp_value right);
sp_value sp_match(sp_value pattern, sp_value argument);

/* If the node is an unfinished unification of several equations, makes nodes for the one that it is
 * working on and for the others. */
bool sp_split_unification(sp_value node, uint32_t level, sp_value *first, sp_value *others);

#endif
