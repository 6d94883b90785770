/* For a host, what would end a command is an error that is returned.
 *
 * The way back is `longjmp`, from wherever the runtime is, so the heap may be half collected and
 * can only be freed. A target without `longjmp` checks before each collection that it will fit. */
#ifndef SP_GUARD_H
#define SP_GUARD_H

#include <stdbool.h>

/* Returns false if the work was cut short, and the goal abandoned. */
bool sp_guarded(void (*work)(void *data), void *data);

#endif
