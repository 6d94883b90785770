/* The observer of a build with --profile.
 *
 * A call record points to a *stack*: a function, with those in whose texts it was called. A
 * recursive call goes back to the stack that its function has already. Whenever another stack's
 * code starts to run, what was spent since the last such switch is charged to the old one. Time is
 * read only at the first switch after a tick of the system's, which makes it a sample. */
#ifndef SP_PROFILE_H
#define SP_PROFILE_H

#include "eval/calls.h"

extern const sp_observer sp_profiler;

sp_value sp_profile_call(const sp_site *site, sp_value caller);

#endif
