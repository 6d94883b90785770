/* The tree of branches in the heap, for the tasks that are not running.
 *
 * Each branch has a *log*, with an entry for each node that is a link there. While the branch is in
 * force, the entry holds what the node was before; otherwise it holds the link. So a task switch
 * swaps the logs up to the common ancestor, and then those down to the other task.
 *
 * A node whose link has been swapped out is *pinned*. It may later get a result for good, but it
 * cannot be skipped as a forwarding node can, since the other task will put its own result back.
 *
 * All of these work on the innermost search, unless they speak of the trunk. The choice points and
 * the trail must be empty (trail.h). */
#ifndef SP_BRANCHES_H
#define SP_BRANCHES_H

#include "eval/fingerprint.h"

/* The part of a mark that a log keeps. The rest is the collector's. */
#define SP_MARK_STATE (SP_MARK_LEVEL | SP_MARK_PINNED)

/* Starts the outermost search, or a new one inside the current. */
void sp_fingerprint_open(bool outermost);
/* Goes back into a copy of a search that was left with that branch in force. */
void sp_fingerprint_reopen(sp_value branch, sp_value copy);
/* Goes on with the search around the current one, whose branch stays in force. */
void sp_fingerprint_leave(void);
void sp_fingerprint_stop(void);

/* The branch at that level on the running task's path, or else the path's last in the heap. */
sp_node *sp_branch_at(uint32_t level);

/* Logs. These three may be used while there are choice points. */

sp_value sp_new_log_entry(const sp_trail_entry *old, sp_value next);
/* Adds an entry to the branch at that level on the running task's path. */
void sp_log_in_branch(const sp_trail_entry *old, uint32_t level);
/* Puts a log, and the entries of the trail from `first` up to `end`, into the current branch. */
void sp_extend_log(sp_value log, const sp_trail_entry *first, const sp_trail_entry *end);

/* If the record may be a log entry, the symbol in the other state of its node. Otherwise 0. */
uint32_t sp_symbol_in_log(const sp_node *record);

/* The log entries that a switch went through. */
typedef struct {
  size_t undone, redone;
} sp_switch_cost;

/* Puts a branch in force. */
sp_switch_cost sp_switch_branch(sp_value branch);
/* Counts one more task or branch directly under the current branch. */
void sp_retain_branch(void);
/* Whether the current branch is of the running copy, so that its task may write to it. */
bool sp_owns_branch(void);
/* Lets a task that waited under the current branch go on in it, if nothing else is left there. */
bool sp_take_over_branch(void);
/* Moves to a new branch under the current one. It takes over one of its parent's counts. */
void sp_grow_branch(void);
/* Undoes the current branch for good, and each ancestor that has nothing else under it. */
void sp_prune_branch(void);
/* Makes the outermost search's current branch its root, at `level`: no other task is left. */
void sp_make_trunk(uint32_t level);
/* Undoes all of the outermost search's branches for good: their tasks are dropped. */
void sp_undo_to_trunk(void);

/* A branch of the outermost search keeps a note on its latest fork (blame.h). The first gives the
 * current branch one, and the second finds that of the fork between it and another branch. */
void sp_set_fork_note(sp_value note);
sp_value sp_note_of_fork_from(sp_value other);

/* Keeps a savepoint (actions.h) from holding garbage. All tasks are under the savepoint's branch,
 * whose log is undone only if a handler runs. So only the nodes that the handler and what follows
 * it, the `roots`, would then reach need their entries; the links of all others become permanent.
 * The roots lead to the `catch` node as well, whose body is dropped then and so is not searched.
 *
 * In `catch (mapM_ print (f (0 ? 1))) handler`, this frees the start of the list. */
void sp_trim_first_log(sp_node *catch_node, sp_value roots);

#endif
