/* The life of a goal, for a command and for a host alike. The rest of it is in sprite_embed.h. Here
 * running out of memory is fatal. */
#ifndef SP_GOAL_H
#define SP_GOAL_H

#include "sprite_embed.h"

/* These are `sp_start`, `sp_next_within` and `sp_show`. UINT64_MAX steps are no limit. */
bool sp_start_goal(int argc, char **argv);
sp_status sp_run_goal(uint64_t steps, sp_value *value);
char *sp_show_result(sp_value value);

/* Whether the goal has been started, and has not run yet. */
bool sp_is_goal_waiting(void);

/* Whether the last value is the result of an action. */
bool sp_was_action(void);

/* Ends the search with that error, and frees the heap without reading it. This needs no memory. */
void sp_abandon_goal(const char *message);

#endif
