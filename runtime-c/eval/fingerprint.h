/* Fingerprints: what a task has decided, and the results that hold only under those decisions.
 *
 * This is memoised pull-tabbing (Hanus and Teegen, "Memoized Pull-Tabbing for Functional Logic
 * Programming", 2020). Forks form a tree of branches, and a task's fingerprint is the path from the
 * root to its leaf, so forking copies nothing. A branch's depth is its *level*.
 *
 * `sp_view.level` is the deepest branch that the running evaluation depends on, and a new function
 * node records it. When a node has been evaluated:
 *
 *   - if the level is still the node's own, every task that can see the node would get the same
 *     result, and the node is overwritten for good;
 *   - otherwise it becomes a *link* to the result, and what it held goes into the log of the branch
 *     at that level. Following a link raises `sp_view.level` to the link's.
 *
 * Deciding a choice or binding a variable is just such a link, at the leaf. Switching tasks undoes
 * the logs up to the common ancestor and redoes those below it.
 *
 *   let x = 0 ? 1; y = fib 30 in (x + 1, y)
 *
 * forks at level 1. There `x` and `x + 1` are links, while `y` is overwritten and serves both
 * tasks.
 *
 * An encapsulated search is a tree of its own at the next *depth*, with levels above all of the
 * searches around it. So a node's level also tells which search its choices belong to. */
#ifndef SP_FINGERPRINT_H
#define SP_FINGERPRINT_H

#include "graph/heap.h"
#include "graph/vector.h"

/* The view of the graph that one search has at the moment. */
typedef struct {
  sp_value branch; /* the logs from the root down to here are in force */
  /* An encapsulated search is copied when the task around it forks. Each copy is a generation that
   * leaves older branches as they are and grows its own below them. */
  sp_value generation;
  uint32_t leaf;  /* the level of `branch` */
  uint32_t floor; /* the level of the first branch of this generation, or 0 in the first */
} sp_fingerprint;

/* The graph as the running task sees it. */
typedef struct {
  uint32_t level;
  uint32_t trunk;               /* levels up to here are common to all tasks, and as good as 0 */
  uint32_t depth;               /* of the innermost search */
  sp_fingerprint *fingerprints; /* one for each search under way, the outermost first */
  uint32_t capacity;            /* of `fingerprints` */
  sp_vector route;              /* the branches that a switch has still to redo */
} sp_view_state;

extern sp_view_state sp_view;

/* Levels are dealt out to depths in three bands, since deeply nested searches are small. */
enum {
  SP_WIDE_DEPTHS = 4,
  SP_WIDE_BITS = 26,
  SP_MIDDLE_DEPTHS = 64,
  SP_MIDDLE_BITS = 21,
  SP_NARROW_DEPTHS = 65535,
  SP_NARROW_BITS = 11,
  SP_DEPTHS = SP_WIDE_DEPTHS + SP_MIDDLE_DEPTHS + SP_NARROW_DEPTHS,
  SP_MIDDLE_START = SP_WIDE_DEPTHS << SP_WIDE_BITS,
  SP_NARROW_START = SP_MIDDLE_START + (SP_MIDDLE_DEPTHS << SP_MIDDLE_BITS),
};

SP_INLINE uint32_t sp_depth_of(uint32_t level) {
  if (SP_LIKELY(level < SP_MIDDLE_START)) return level >> SP_WIDE_BITS;
  if (level < SP_NARROW_START)
    return SP_WIDE_DEPTHS + ((level - SP_MIDDLE_START) >> SP_MIDDLE_BITS);
  return SP_WIDE_DEPTHS + SP_MIDDLE_DEPTHS + ((level - SP_NARROW_START) >> SP_NARROW_BITS);
}

SP_INLINE uint32_t sp_level_of(const sp_node *node) { return node->mark & SP_MARK_LEVEL; }

/* The search that a level belongs to. Unsafe IO can smuggle a node out of one that has ended. */
SP_INLINE uint32_t sp_owner_of(uint32_t level) {
  uint32_t depth = sp_depth_of(level);
  return depth < sp_view.depth ? depth : sp_view.depth;
}

/* The level at which decisions about a node are made now. */
SP_INLINE uint32_t sp_leaf_for(const sp_node *node) {
  return sp_view.fingerprints[sp_owner_of(sp_level_of(node))].leaf;
}

void sp_depend_on_outer(uint32_t level);

/* Notes that the running evaluation has seen something that holds only from `level` down. */
SP_INLINE void sp_depend(uint32_t level) {
  if (level <= sp_view.trunk) return;
  if (level >= sp_view.level) sp_view.level = level;
  else if (SP_UNLIKELY(sp_depth_of(sp_view.level) > 0)) sp_depend_on_outer(level);
}

/* Makes an unevaluated node stand for `value` in all tasks under the branch at `level`. */
void sp_assign(sp_node *node, sp_value value, uint32_t level);

SP_INLINE bool sp_is_indirection(sp_value value) {
  return sp_is_node(value) && sp_symbol_of(sp_node_of(value)) <= SP_SYMBOL_MATCHED;
}

sp_value sp_follow_far(sp_value value);

/* What a value stands for in the running task. */
SP_INLINE sp_value sp_follow(sp_value value) {
  sp_value target = value;
  for (int hops = 0; sp_is_indirection(target); hops++) {
    if (SP_UNLIKELY(hops == 4)) return sp_follow_far(value);
    sp_node *node = sp_node_of(target);
    if (sp_symbol_of(node) == SP_SYMBOL_LINK) sp_depend(sp_level_of(node));
    target = node->field[0];
  }
  return target;
}

/* Branches. These work on the innermost search, unless they speak of the trunk. */

/* Starts the outermost search, or a new one inside the current. */
void sp_fingerprint_open(bool outermost);
/* Goes back into a search that was left with that branch in force. */
void sp_fingerprint_reopen(sp_value branch, sp_value generation);
void sp_fingerprint_stop(void);

/* The log entries that a switch went through. */
typedef struct {
  size_t undone, redone;
} sp_switch_cost;

/* Puts a branch in force. */
sp_switch_cost sp_switch_branch(sp_value branch);
/* Counts one more task or branch directly under the current branch. */
void sp_retain_branch(void);
/* Whether the current branch is of this generation, so that its task may write to it. */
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
/* All tasks must be under one branch below the trunk. Its links become the trunk's, but for those
 * of the nodes that the roots would reach after that undoing, other than through the wall. */
void sp_trim_first_log(sp_node *wall, sp_value roots);

#endif
