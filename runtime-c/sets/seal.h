/* A search is *sealed* if nothing outside can reach in, so that another process can do it, or this
 * one ahead of demand.
 *
 * That is seen in the graph that its tasks reach. None of it may be a choice, a variable or a set
 * of a search further out, nor a call of such a search that could make one. A deterministic call is
 * no hindrance: each process evaluates it for itself. And nothing may have an effect. */
#ifndef SP_SEAL_H
#define SP_SEAL_H

#include "graph/node.h"

/* Looks at up to `most` nodes of the innermost search, which has no running task. Returns NULL if
 * it is sealed, or else why not, as the rest of a sentence. */
const char *sp_find_breach(size_t most);

#endif
