/* The scheduler's quick path: a fork pushes a choice point, and a failure goes back to one. */
#ifndef SP_BACKTRACK_H
#define SP_BACKTRACK_H

#include "eval/choices.h"
#include "eval/variables.h"
#include "search/searches.h"

/* A fork's `alternatives`, if its subject is a choice node. A choice is *exclusive* if every task
 * that can see it descends from this fork, and *saved* if only the savepoint keeps it from being
 * so. */
#define SP_SHARED_CHOICE SP_FALSE
#define SP_EXCLUSIVE_CHOICE SP_TRUE
#define SP_SAVED_CHOICE SP_UNIT
/* For SP_LAST_ALTERNATIVE (choices.h), when another copy of the search may need it too. */
#define SP_SHARED_LAST SP_NOTHING

/* Gives up the freshness of a choice's alternatives, and returns SP_SHARED_CHOICE. */
sp_value sp_share(sp_value choice);
sp_value sp_sharing_of(sp_value choice);

/* Takes an alternative, in the branch that the running task has moved to for it. */
void sp_decide(sp_work *work, sp_value subject, sp_value alternatives, size_t index);

SP_INLINE bool sp_may_fork_quickly(sp_value subject) {
  return sp_choices.top < sp_tasks.limit && sp_level_of(sp_node_of(subject)) >= sp_view.root;
}

/* Forks on a choice (with no alternatives) or on a variable. */
void sp_fork_quickly(sp_work *work, sp_value subject, sp_value alternatives);

/* Goes on with the next alternative of the newest choice point. */
void sp_backtrack(sp_work *work);

/* Evaluates the nodes on the running thread's stack, forking and backtracking, until the poll's
 * limit comes to `end`: it then returns false. Otherwise the thread has a value, or that is 0 and
 * it was interrupted for the scheduler, with its frames put on its stack. If the caller has
 * begun an evaluation itself, which `is_interrupted`, it starts by seeing to that. */
bool sp_run_frames(sp_work *work, uintptr_t end, sp_value *value, bool is_interrupted);

#endif
