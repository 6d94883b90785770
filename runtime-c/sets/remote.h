/* *Remote* sets: those whose search has been handed to other processes.
 *
 * The list of such a set's values ends in a node that holds only its number. `sp_run` reports when
 * that tail is needed, and the workers' layer then overwrites it with what has arrived. The tail is
 * held weakly, so that a collection tells when no more of the list can be needed. */
#ifndef SP_REMOTE_H
#define SP_REMOTE_H

#include "sets/subsearch.h"

enum { SP_MOST_REMOTES = 8 };

/* 0 for a number that is not in use, or no longer needed. */
extern SP_PER_THREAD sp_value sp_remote_tails[SP_MOST_REMOTES];

unsigned sp_remote_number(sp_value tail);
sp_value sp_new_remote_tail(unsigned number, uint32_t level);

/* Leaves the innermost set, which has no running task, and makes it remote. */
void sp_make_remote(unsigned number);

void sp_sweep_remotes(bool (*survives)(sp_value *));
void sp_forget_remotes(void);

#endif
