/* Time slices: when a search gives up its turn. Each search under way has a deadline of its own.
 * When that of an outer one passes, those inside it are paused, so that its other tasks can run. */
#ifndef SP_SLICES_H
#define SP_SLICES_H

#include "search/turns.h"

/* Pauses the searches inside the one at that depth. */
void sp_leave_searches_to(uint32_t depth);

/* Ends the turn of the search at that depth. Unless its task is to go on, that is paused. */
void sp_end_turn(uint32_t depth, bool must_pause);

/* Does so for each search whose deadline has passed. */
void sp_end_slices(void);

/* Ends every turn now, since the running task has to wait. */
void sp_give_way(void);

/* Comes after a collection on a machine with little memory, which one slice could fill. */
void sp_end_slices_if_heap_grew(void);

/* Sets the poll to fire when the running task must next return to the scheduler. Returns the `end`
 * for `sp_run_frames`. */
uintptr_t sp_renew_poll_for_turn(void);

#endif
