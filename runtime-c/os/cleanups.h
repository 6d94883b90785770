/* The functions that `sp_at_stop` of sprite_system.h has been given. */
#ifndef SP_CLEANUPS_H
#define SP_CLEANUPS_H

#include "sprite_system.h"

void sp_run_cleanups(void);

#endif
