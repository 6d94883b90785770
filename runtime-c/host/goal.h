/* The life of a goal, for a command and for a host alike. The rest of it is in sprite_embed.h. Here
 * running out of memory is fatal. */
#ifndef SP_GOAL_H
#define SP_GOAL_H

#include "sprite_embed.h"

/* These are `sp_start`, `sp_next_within`, `sp_show`, `sp_error_message` and `sp_stop`. `options`
 * come before those of the arguments, and may be NULL. UINT64_MAX steps are no limit. */
bool sp_start_goal(int argc, char **argv, const char *options);
sp_status sp_run_goal(uint64_t steps, sp_value *value);
char *sp_show_result(sp_value value);
const char *sp_goal_message(void);
bool sp_stop_goal(void);

/* A pause after so many steps or more waits until evaluation returns to the scheduler anyway. A
 * prompt one would store a deep recursion again and again on the way to it (slices.c). */
enum { SP_MANY_STEPS = 1 << 21 };

/* Frees the message, which outlasts the goal. */
void sp_forget_goal_message(void);

typedef enum {
  SP_GOAL_IS_STOPPED,
  SP_GOAL_WAITS,
  SP_GOAL_RUNS,
  SP_GOAL_IS_ABANDONED
} sp_goal_stage;
sp_goal_stage sp_stage_of_goal(void);

/* Whether the last value is the result of an action. */
bool sp_was_action(void);

/* Ends the search with that error, and frees the heap without reading it. This needs no memory. */
void sp_abandon_goal(const char *message);

#endif
