/* Who is to blame when two tasks reach an effect: the function that made the fork between them.
 *
 * A program with actions gives each fork a site (choices.h). When a fork of the outermost search
 * gets into the heap, its branch takes a note of that site. The two tasks' paths part at one
 * branch, so neither the forks before it nor those that came to nothing are blamed. */
#ifndef SP_BLAME_H
#define SP_BLAME_H

#include "eval/choices.h"

/* Comes before the current branch forks. `alternatives` is as in a choice point, or 0 for a choice.
 * `site` is not looked at for a choice node, which has its own. */
void sp_note_fork(sp_value subject, sp_value alternatives, uint32_t site);

/* The error for the running task, which has reached an effect as the one in that branch has. */
sp_value sp_new_nondeterminism_error(sp_value other_branch);

#endif
