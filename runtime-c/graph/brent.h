/* Brent's method finds a cycle in constant space: a landmark moves on each time that the count of
 * steps doubles, until the walk comes back to it. */
#ifndef SP_BRENT_H
#define SP_BRENT_H

#include "graph/node.h"

SP_INLINE bool sp_has_doubled(size_t count) { return (count & (count - 1)) == 0; }

#endif
