/* *Remote* searches: encapsulated ones that have been handed to other processes.
 *
 * The list of such a search's values ends in a node that holds only its number. `sp_run` reports
 * when that is needed, and the layer above then overwrites it with what has arrived. The end of
 * the list is held weakly, so that a collection tells when no more of it can be needed. */
#ifndef SP_REMOTE_H
#define SP_REMOTE_H

#include "graph/node.h"

enum { SP_MOST_REMOTES = 8 };

typedef struct {
  sp_value tails[SP_MOST_REMOTES]; /* 0 for a number that is not in use, or no longer needed */
  /* A program that waits for input makes no collection, which would keep the workers of a dropped
   * set alive. So while `watches_waits` holds, `sp_run` pauses once before such an effect, and says
   * so in `may_wait`. */
  bool watches_waits, may_wait;
} sp_remote_state;

extern SP_PER_THREAD sp_remote_state sp_remotes;

/* How a search has ended, beyond its values. */
typedef struct {
  bool has_value, has_stuck_task;
  int32_t outer_failure; /* as in `sp_search` */
} sp_ending;

bool sp_is_remote(const sp_node *node);
unsigned sp_remote_number(sp_value tail);
sp_value sp_new_remote_tail(unsigned number, uint32_t level);

/* Leaves the innermost search, which has no running task, and makes it remote. */
void sp_make_remote(unsigned number);

/* What the list of a remote search ends in at last. */
sp_value sp_end_of_search(sp_ending ending, uint32_t level);

void sp_sweep_remotes(bool (*survives)(sp_value *));

#endif
