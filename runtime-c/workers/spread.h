/* Cutting a search into parts of about equal size.
 *
 * The tasks that a search has at hand are few and very unequal: in `f (anyOf [1 .. 1000])` they are
 * one element and the 999 others. So they are first *spread*: the task that is likely to be the
 * largest runs until it forks, again and again. Then they are *dealt* like cards. Every process
 * that does this from the same state deals alike.
 *
 * A task's size is guessed from its path, by Laplace's rule of succession: after L turns to the
 * left and R to the right, the left side of a fork gets (L + 1) / (L + R + 2) of the weight. A path
 * that has only ever turned one way is a *spine*, such as that of `anyOf`, and is followed to its
 * end. */
#ifndef SP_SPREAD_H
#define SP_SPREAD_H

#include "graph/node.h"

typedef struct {
  size_t wanted;   /* it stops at so many tasks, once it has followed the spines */
  size_t most;     /* and in any case when it has made so many */
  uint64_t steps;  /* or when it has spent so many. Those that lead to a fork count far less */
  bool needs_fork; /* whether it goes on, however long, until there has been one */
} sp_spread_limits;

/* Takes the tasks of the base search (searches.h) out of its queue. */
void sp_hold_tasks(void);

/* Returns how many tasks have work left. The others are about to give a value or an error. */
size_t sp_spread(sp_spread_limits limits);

/* Whether tasks that did not fork in their turns were seen to work on the same node. Apart, each
 * would do that work. */
bool sp_are_tasks_entangled(void);

/* Keeps the tasks of one part, from 0, and forgets the others. */
void sp_deal(uint32_t part, uint32_t parts);

/* Queues them again, in the order of the search. */
void sp_release_tasks(void);

#endif
