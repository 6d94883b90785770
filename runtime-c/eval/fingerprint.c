#include "eval/fingerprint.h"

#include "eval/branches.h"
#include "graph/brent.h"

SP_PER_THREAD sp_view_state sp_view;
SP_PER_THREAD sp_backtracking_state sp_choices;

/* `sp_depend` for a level of a search further out. What is decided there may differ between the
 * copies of this search, so the evaluation comes to depend on the first branch of the running copy.
 */
void sp_depend_on_outer(uint32_t level) {
  uint32_t depth = sp_owner_of(sp_view.level), floor = sp_view.fingerprints[depth].floor;
  if (level > sp_view.trunk && sp_depth_of(level) < depth && floor > sp_view.level) {
    sp_view.level = floor;
  }
}

/* Makes a link that is not for the trail, and notes what the node held where that level will be
 * undone: in a choice point, or in a branch. One at the leaf loses its pin (branches.h), so that
 * chains of them can be shortened. */
__attribute__((noinline)) static void make_logged_link(sp_node *node, sp_value value,
                                                       uint32_t level) {
  uint32_t owner = sp_owner_of(level), base = sp_view.fingerprints[owner].level;
  uint32_t leaf = sp_leaf_at(owner), pin = level < leaf ? node->mark & SP_MARK_PINNED : 0;
  sp_trail_entry old = sp_state_of(node);
  sp_write_link(old, (old.mark & ~SP_MARK_STATE) | level | pin, value);
  if (level > base && leaf > base) {
    sp_choice_point *point =
        &sp_view.fingerprints[owner].points[(level < leaf ? level : leaf) - base - 1];
    point->log = sp_new_log_entry(&old, point->log);
  } else {
    sp_log_in_branch(&old, level);
  }
}

/* Makes a link at any level. The barrier comes first, since it changes the mark that is noted. */
SP_INLINE void make_link(sp_node *node, sp_value value, uint32_t level) {
  sp_write_barrier(node);
  if (level == sp_view.leaf && sp_has_trail_room()) {
    sp_link_on_trail(sp_state_of(node), (node->mark & ~SP_MARK_STATE) | level, value);
  } else {
    make_logged_link(node, value, level);
  }
}

/* Whether a task that is switched out may have its own result for the node. A pin stays when that
 * task ends, but it counts for nothing once no task in the heap can see the node. */
static bool is_pinned(const sp_node *node) {
  if (SP_LIKELY(!(node->mark & SP_MARK_PINNED))) return false;
  uint32_t level = sp_level_of(node), base = sp_view.fingerprints[sp_owner_of(level)].level;
  return level < base && sp_view.trunk < base;
}

/* Nested evaluations that are interrupted would otherwise leave a chain as long as the stack. */
static sp_value skip_forwards(sp_value value) {
  while (sp_has_symbol(value, SP_SYMBOL_FORWARD)) value = sp_first(value);
  return value;
}

__attribute__((noinline)) void sp_assign(sp_node *node, sp_value value, uint32_t level) {
  SP_ASSERT(!sp_is_value((sp_value)node) && !sp_is_indirection((sp_value)node));
  value = skip_forwards(value);
  /* The collector could not get out of a cycle of forwarding nodes. */
  if (SP_UNLIKELY(value == (sp_value)node)) value = sp_new_loop();
  if (level > sp_level_of(node) && level > sp_view.trunk) {
    make_link(node, value, level);
    return;
  }
  /* A task must not be led past its own result. */
  node->head = is_pinned(node) ? sp_link_head(node->head) : SP_HEAD(SP_SYMBOL_FORWARD, 1);
  sp_set((sp_value)node, 0, value);
}

/* Lets `anchor` point past the indirection `next`, if all tasks that see the result see both. */
static bool shorten(sp_node *anchor, const sp_node *next) {
  if (sp_symbol_of(next) != SP_SYMBOL_FORWARD) {
    uint32_t level = sp_level_of(next), own = sp_level_of(anchor);
    if (sp_symbol_of(next) != SP_SYMBOL_LINK || is_pinned(next)) return false;
    if (level > sp_view.trunk && sp_depth_of(level) != sp_depth_of(own)) return false;
    if (level > sp_view.trunk && level > own) {
      if (sp_symbol_of(anchor) != SP_SYMBOL_LINK) return false;
      make_link(anchor, next->field[0], level);
      return true;
    }
  }
  sp_set((sp_value)anchor, 0, next->field[0]);
  return true;
}

/* Shortens the chain, or a choice among n alternatives would cost n hops at each use. A chain that
 * runs in a circle (found as Brent does) stands for a value that depends on itself. */
sp_value sp_follow_far(sp_value value) {
  sp_value landmark = value, target = value;
  for (size_t hops = 1; sp_is_indirection(target); hops++) {
    sp_node *node = sp_node_of(target);
    if (sp_symbol_of(node) == SP_SYMBOL_LINK) sp_depend(sp_level_of(node));
    target = node->field[0];
    if (target == landmark) return sp_new_loop();
    if (sp_has_doubled(hops)) landmark = target;
  }
  for (sp_node *anchor = sp_node_of(value); anchor->field[0] != target;) {
    sp_node *next = sp_node_of(anchor->field[0]);
    if (!shorten(anchor, next)) anchor = next;
  }
  return target;
}
