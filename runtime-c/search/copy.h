/* Copying a graph into or out of an encapsulated search, as the running task sees it. */
#ifndef SP_COPY_H
#define SP_COPY_H

#include "graph/node.h"

/* The choices, variables and function nodes that belong to searches from `depth` inwards are copied
 * and given `level`; those further out are shared. Sharing and cycles are kept. */
sp_value sp_copy_graph(sp_value value, uint32_t depth, uint32_t level);

/* A copy of one node that has fields, which shares them. */
sp_value sp_copy_node(const sp_node *node, uint32_t level);

/* What takes the place of a started search, which cannot be copied out of the one around it. */
sp_value sp_new_escaped_set(void);

#endif
