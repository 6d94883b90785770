/* Fingerprints: what a task has decided, and the results that hold only under those decisions.
 *
 * This is memoised pull-tabbing (Hanus and Teegen, "Memoized Pull-Tabbing for Functional Logic
 * Programming", 2020). Forks form a tree of branches, and a task's fingerprint is the path from the
 * root to its *leaf*, so forking copies nothing. A branch's distance from the root is its *level*.
 *
 * `sp_view.level` is the deepest branch that the running evaluation depends on, and a new function
 * node records it. When a node has been evaluated:
 *
 *   - if the level is still the node's own, every task that can see the node would get the same
 *     result, and the node is overwritten for good;
 *   - otherwise it becomes a *link* to the result, and what it held is noted, to be put back when
 *     the branch at that level is left. Following a link raises the level to the link's.
 *
 * Deciding a choice or binding a variable is just such a link, at the leaf. So
 *
 *   let x = 0 ? 1; y = fib 30 in (x + 1, y)
 *
 * forks at level 1. There `x` and `x + 1` are links, while `y` is overwritten and serves both
 * tasks.
 *
 * The newest branches of the running task are choice points on a stack, and what their links held
 * is on a trail, as in Prolog (trail.h). The older ones are records in the heap (branches.h).
 *
 * An encapsulated search is a tree of its own at the next *depth*, with levels above all of the
 * searches around it. So a node's level also tells which search its choices belong to. */
#ifndef SP_FINGERPRINT_H
#define SP_FINGERPRINT_H

#include "eval/trail.h"
#include "graph/vector.h"

/* The part of one search's path that is in the heap. */
typedef struct {
  sp_value branch; /* its end */
  uint32_t level;  /* of `branch` */
  /* While a search inside this one runs, the level of the newest branch. That is `level`, unless
   * the search inside has left this one's choice points in their array, from `points` on. */
  uint32_t leaf;
  sp_choice_point *points;
  /* An encapsulated search is copied when the task around it forks. Each *copy* leaves older
   * branches as they are, and grows its own below them. This names the copy that is running. */
  sp_value copy;
  uint32_t floor; /* the level of that copy's first branch, or 0 in the original */
  /* The entries added to its logs, less those undone for good. The scheduler resets this. */
  intptr_t logged;
} sp_fingerprint;

/* The graph as the running task sees it. */
typedef struct {
  uint32_t level;
  uint32_t leaf;                /* the level of the running task's newest branch */
  uint32_t trunk;               /* levels up to here are common to all tasks, and as good as 0 */
  uint32_t root;                /* the first level of the innermost search */
  uint32_t depth;               /* of the innermost search */
  uint32_t capacity;            /* of `fingerprints` */
  sp_fingerprint *fingerprints; /* one for each search under way, the outermost first */
  sp_vector route;              /* the branches that a switch has still to redo */
} sp_view_state;

extern SP_PER_THREAD sp_view_state sp_view;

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

SP_INLINE uint32_t sp_first_level_of(uint32_t depth) {
  if (SP_LIKELY(depth < SP_WIDE_DEPTHS)) return depth << SP_WIDE_BITS;
  depth -= SP_WIDE_DEPTHS;
  if (depth < SP_MIDDLE_DEPTHS) return SP_MIDDLE_START + (depth << SP_MIDDLE_BITS);
  return SP_NARROW_START + ((depth - SP_MIDDLE_DEPTHS) << SP_NARROW_BITS);
}

SP_INLINE uint32_t sp_level_of(const sp_node *node) { return node->mark & SP_MARK_LEVEL; }

/* The search that a level belongs to. Unsafe IO can smuggle a node out of one that has ended. */
SP_INLINE uint32_t sp_owner_of(uint32_t level) {
  return level >= sp_view.root ? sp_view.depth : sp_depth_of(level);
}

SP_INLINE uint32_t sp_owner_of_node(sp_value node) {
  return sp_owner_of(sp_level_of(sp_node_of(node)));
}

SP_INLINE uint32_t sp_leaf_at(uint32_t depth) {
  return depth == sp_view.depth ? sp_view.leaf : sp_view.fingerprints[depth].leaf;
}

/* The level at which decisions about a node are made now. */
SP_INLINE uint32_t sp_leaf_for(const sp_node *node) {
  uint32_t level = sp_level_of(node);
  return SP_LIKELY(level >= sp_view.root) ? sp_view.leaf
                                          : sp_view.fingerprints[sp_depth_of(level)].leaf;
}

SP_COLD_CALL void sp_depend_on_outer(uint32_t level);

/* Notes that the running evaluation has seen something that holds only from `level` down. */
SP_INLINE void sp_depend(uint32_t level) {
  if (level > sp_view.level) {
    if (SP_LIKELY(level > sp_view.trunk)) sp_view.level = level;
  } else if (SP_UNLIKELY(level < sp_view.root) && sp_view.level < sp_view.leaf) {
    sp_depend_on_outer(level);
  }
}

/* A value that depends on itself. */
SP_INLINE sp_value sp_new_loop(void) {
  return sp_new_function2(SP_SYMBOL_LOOP, 0, SP_UNIT, SP_UNIT);
}

/* Makes an unevaluated node stand for `value` in all tasks under the branch at `level`. */
void sp_assign(sp_node *node, sp_value value, uint32_t level);

/* The same with its common cases in line, for a node whose state has been read. The value is
 * neither the node nor a forwarding node. */
SP_INLINE void sp_replace(sp_trail_entry old, sp_value value, uint32_t level) {
  /* Any flag of the collector's makes the mark larger than every level. */
  if (old.mark == level) {
    old.node->head = SP_HEAD(SP_SYMBOL_FORWARD, 1);
    old.node->field[0] = value;
  } else if (SP_LIKELY(old.mark < level && level == sp_view.leaf && level > sp_view.trunk &&
                       sp_has_trail_room())) {
    sp_link_on_trail(old, level, value);
  } else {
    sp_assign(old.node, value, level);
  }
}

SP_INLINE void sp_assign_quickly(sp_node *node, sp_value value, uint32_t level) {
  sp_replace(sp_state_of(node), value, level);
}

SP_INLINE void sp_assign_at_leaf(sp_node *node, sp_value value) {
  sp_assign_quickly(node, value, sp_view.leaf);
}

/* The same for any value, but one that has just been stored for the node is the likely one. */
SP_INLINE void sp_assign_pending(sp_node *node, sp_value value, uint32_t level) {
  bool is_plain = true;
  if (sp_is_node(value) && sp_node_of(value)->head == SP_HEAD(SP_SYMBOL_FORWARD, 1)) {
    value = sp_first(value);
    is_plain = !sp_has_symbol(value, SP_SYMBOL_FORWARD);
  }
  if (SP_LIKELY(is_plain && value != (sp_value)node)) sp_assign_quickly(node, value, level);
  else sp_assign(node, value, level);
}

SP_INLINE bool sp_is_indirection(sp_value value) {
  return sp_is_node(value) && sp_node_of(value)->head < SP_HEAD(SP_SYMBOL_MATCHED + 1, 0);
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

#endif
