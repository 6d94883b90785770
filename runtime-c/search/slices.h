/* Time slices: when a search gives up its turn. Each search under way has a deadline of its own.
 * When that of an outer one passes, those inside it are paused, so that its other tasks can run. */
#ifndef SP_SLICES_H
#define SP_SLICES_H

#include "graph/node.h"

/* Pauses the searches inside the one at that depth. */
void sp_leave_searches_to(uint32_t depth);

/* The same, because a set needs a choice or another set in its argument, which belongs to the task
 * at depth `owner`. That takes few steps but much time, so it counts as part of each slice. */
void sp_leave_for_argument(uint32_t owner);

/* Called when a set needs `node`, another set, as an errand (subsearch.h). If that has just used up
 * a slice, or needs the first in turn, the searches inside `owner` end their slices instead, so
 * that their other tasks can run. Returns whether they did. */
bool sp_puts_off_errand(sp_value node, uint32_t owner);

/* Gives the turn to another task in each search whose slice is over. */
void sp_end_slices(void);

/* Ends every slice now, since the running task has to wait. */
void sp_give_way(void);

#endif
