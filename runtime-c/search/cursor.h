/* The cursor of a queue (queue.h), which breaks up the groups that it passes. Each loses its oldest
 * task, and so does the leftmost group at the start of a pass. Every task thus comes to be a group
 * of its own in the end. */
#ifndef SP_CURSOR_H
#define SP_CURSOR_H

#include "search/queue.h"

/* Takes up the next group at the cursor, in place of an empty one. Returns false if the row has
 * none but long runners. Adds to `looked_at` how many of those it has gone through. */
bool sp_take_up_at_cursor(sp_queue *queue, int64_t *looked_at);

/* Puts the group that is taken up behind the cursor, and its oldest task after it. If what is left
 * was stopped between two forks, or must stay in order, it becomes a long runner. */
void sp_pass_group(sp_queue *queue);

/* The key of the ordered search (order.h) that keeps that group together, or 0. */
int64_t sp_order_of_group(sp_queue *queue);

#endif
