/* Encapsulated search: a lazy list or tree whose unevaluated part is a paused search.
 *
 * The search runs on a queue of its own, one depth further in. Whatever it needs that belongs
 * further out (an argument's choice or variable, the end of an outer time slice) makes it pause,
 * and is dealt with by the task around it. If that task forks, both go on with a copy.
 *
 * The core does not know this folder. The first set to be needed gives it a table of hooks. */
#ifndef SP_SETS_H
#define SP_SETS_H

#include "graph/node.h"

/* The values of `function argument`, with the choices of both left outside. `wanted` is an
 * `sp_wanted` as a small integer. */
sp_value sp_set_values(sp_value function, sp_value argument, sp_value wanted);
/* The values, or the search tree, of a copy of the expression: all its choices are inside. */
sp_value sp_all_values(sp_value expression);
sp_value sp_search_tree(sp_value expression);

#endif
