/* Time slices: when a search gives up its turn, among nested searches and their errands. */
#ifndef SP_SLICES_H
#define SP_SLICES_H

#include "graph/node.h"

/* Pauses the searches inside the one at that depth. */
void sp_leave_searches_to(uint32_t depth);

/* The same for a fork or a new errand of the task at that depth, which costs part of each slice. */
void sp_leave_for_argument(uint32_t owner);

/* Whether the searches inside `owner` end their slices rather than run that errand. */
bool sp_puts_off_errand(sp_value node, uint32_t owner);

/* Gives the turn to another task in each search whose slice is over. */
void sp_end_slices(void);

#endif
