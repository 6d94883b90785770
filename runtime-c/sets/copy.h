/* Copying a graph into or out of an encapsulated search, as the running task sees it.
 *
 * Only what must differ is copied, with the nodes that lead to it. For `oneValue (f (0 ? 1) table)`
 * that is the choice and the call of `f`. The table is shared even if it has unevaluated parts, as
 * long as they reach no choice, variable or effect: those have one value wherever they are
 * evaluated. What is shared is marked (terms.h) or stamped (stamps.h), so that the next copy need
 * not walk it again. */
#ifndef SP_COPY_H
#define SP_COPY_H

#include "graph/node.h"

/* The choices and variables that belong to searches from `depth` inwards are copied and given
 * `level`, and so are the calls that could not be shared; those further out are shared. Sharing and
 * cycles are kept.
 *
 * There are three uses. Into the search that has just been opened, `depth` is 0 and `level` is its
 * root. Out of the innermost search, `depth` is its own. To outlast the running task, `depth` is 0
 * and `level` is the trunk. */
sp_value sp_copy_graph(sp_value value, uint32_t depth, uint32_t level);

/* What takes the place of a started search, which cannot be copied out of the one around it. */
sp_value sp_new_escaped_set(void);

#endif
