#include "eval/branches.h"

#include "graph/walk.h"

/* JUMP is a far ancestor, placed so that any ancestor is found in logarithmic time (Myers, "An
 * applicative random-access stack", 1983). LIVE counts the branches and waiting tasks below. The
 * outermost search is never copied and so needs no FLOOR: it keeps the note on its fork there. */
enum { PARENT, JUMP, LEVEL, FLOOR, COPY, LIVE, LOG, BRANCH_SIZE, FORK_NOTE = FLOOR };

/* A log entry holds the other state of a node: its head, its first field, and in the entry's own
 * mark its level and its pin. A branch has at most one entry for a node, so their order does not
 * matter. */
enum { NODE, OTHER_HEAD, OTHER_FIELD, NEXT, ENTRY_SIZE };

SP_INLINE uint32_t number_in(sp_value branch, int field) {
  return (uint32_t)sp_small_of(sp_get(branch, field));
}

SP_INLINE uint32_t state_of(const sp_node *node) { return node->mark & SP_MARK_STATE; }

SP_INLINE void set_state(sp_node *node, uint32_t state) {
  node->mark = (node->mark & ~SP_MARK_STATE) | state;
}

static void enter_branch(sp_value branch) {
  sp_fingerprint *path = &sp_view.fingerprints[sp_view.depth];
  path->branch = branch;
  path->level = sp_view.leaf = number_in(branch, LEVEL);
  path->floor = sp_view.depth ? number_in(branch, FLOOR) : 0;
}

static sp_value new_branch(sp_value parent, sp_value jump, uint32_t level, uint32_t floor) {
  sp_node *branch = sp_new_value(SP_SYMBOL_RECORD, BRANCH_SIZE);
  branch->field[PARENT] = parent;
  branch->field[JUMP] = jump == SP_NIL ? (sp_value)branch : jump;
  branch->field[LEVEL] = SP_SMALL(level);
  branch->field[FLOOR] = SP_SMALL(floor);
  branch->field[COPY] = sp_view.fingerprints[sp_view.depth].copy;
  branch->field[LIVE] = SP_SMALL(0);
  branch->field[LOG] = SP_NIL;
  return (sp_value)branch;
}

static void descend_to(uint32_t depth, sp_value copy) {
  sp_view.depth = depth;
  sp_view.root = sp_first_level_of(depth);
  if (depth >= sp_view.capacity) {
    sp_view.capacity = 2 * depth + 4;
    sp_view.fingerprints =
        sp_realloc(sp_view.fingerprints, sp_view.capacity * sizeof *sp_view.fingerprints);
  }
  if (depth > 0) sp_view.fingerprints[depth - 1].leaf = sp_view.leaf;
  sp_view.fingerprints[depth].points = sp_choices.points;
  sp_view.fingerprints[depth].copy = copy;
  sp_view.fingerprints[depth].logged = 0;
}

void sp_fingerprint_open(bool outermost) {
  if (outermost) {
    sp_view.level = sp_view.trunk = 0;
    sp_choices.bottom = sp_choices.top = sp_choices.limit = sp_choices.points;
    sp_choices.trail = sp_choices.entries;
  }
  descend_to(outermost ? 0 : sp_view.depth + 1, SP_UNIT);
  enter_branch(new_branch(SP_NIL, SP_NIL, sp_view.root, 0));
}

void sp_fingerprint_reopen(sp_value branch, sp_value copy) {
  descend_to(sp_view.depth + 1, copy);
  enter_branch(branch);
}

void sp_fingerprint_leave(void) {
  sp_view.root = sp_first_level_of(--sp_view.depth);
  sp_view.leaf = sp_view.fingerprints[sp_view.depth].level;
}

void sp_fingerprint_stop(void) {
  sp_free(sp_view.fingerprints);
  sp_view.fingerprints = NULL;
  sp_view.capacity = sp_view.depth = 0;
  sp_vector_free(&sp_view.route);
}

sp_value sp_new_log_entry(const sp_trail_entry *old, sp_value next) {
  sp_node *entry = sp_new_value(SP_SYMBOL_RECORD, ENTRY_SIZE);
  entry->mark = old->mark & SP_MARK_STATE;
  entry->field[NODE] = (sp_value)old->node;
  entry->field[OTHER_HEAD] = (sp_value)old->head | 1; /* looks like an integer */
  entry->field[OTHER_FIELD] = old->field;
  entry->field[NEXT] = next;
  sp_view.fingerprints[sp_view.depth].logged++;
  return (sp_value)entry;
}

uint32_t sp_symbol_in_log(const sp_node *record) {
  if (sp_size_of(record) != ENTRY_SIZE || !sp_is_small(record->field[OTHER_HEAD])) return 0;
  return (uint32_t)record->field[OTHER_HEAD] >> SP_HEAD_SYMBOL_SHIFT;
}

sp_node *sp_branch_at(uint32_t level) {
  sp_value branch = sp_view.fingerprints[sp_owner_of(level)].branch;
  while (number_in(branch, LEVEL) > level) {
    sp_value jump = sp_get(branch, JUMP);
    branch = number_in(jump, LEVEL) >= level ? jump : sp_get(branch, PARENT);
  }
  return sp_node_of(branch);
}

void sp_log_in_branch(const sp_trail_entry *old, uint32_t level) {
  sp_value branch = (sp_value)sp_branch_at(level);
  sp_set(branch, LOG, sp_new_log_entry(old, sp_get(branch, LOG)));
}

/* A branch that is given a `log` is new, and so has none of its own to lose. */
void sp_extend_log(sp_value log, const sp_trail_entry *first, const sp_trail_entry *end) {
  sp_value branch = sp_view.fingerprints[sp_view.depth].branch;
  if (log == SP_NIL) log = sp_get(branch, LOG);
  for (; first != end; first++) log = sp_new_log_entry(first, log);
  sp_set(branch, LOG, log);
}

SP_INLINE void restore(const sp_node *entry) {
  sp_node *node = sp_node_of(entry->field[NODE]);
  node->head = (uint32_t)entry->field[OTHER_HEAD] & ~UINT32_C(1);
  set_state(node, state_of(entry));
  sp_set((sp_value)node, 0, entry->field[OTHER_FIELD]);
}

static size_t swap_log(sp_value branch, uint32_t pin) {
  size_t count = 0;
  for (sp_value log = sp_get(branch, LOG); log != SP_NIL; log = sp_get(log, NEXT), count++) {
    sp_node *entry = sp_node_of(log), *node = sp_node_of(entry->field[NODE]);
    uint32_t head = node->head, state = state_of(node);
    sp_value field = node->field[0];
    restore(entry);
    node->mark |= pin;
    entry->field[OTHER_HEAD] = (sp_value)head | 1;
    set_state(entry, state);
    sp_set(log, OTHER_FIELD, field);
  }
  return count + 1;
}

sp_switch_cost sp_switch_branch(sp_value branch) {
  sp_value from = sp_view.fingerprints[sp_view.depth].branch, to = branch;
  sp_switch_cost cost = {0, 0};
  if (from == to) return cost;
  while (from != to) {
    if (number_in(from, LEVEL) >= number_in(to, LEVEL)) {
      cost.undone += swap_log(from, SP_MARK_PINNED);
      from = sp_get(from, PARENT);
    } else {
      sp_vector_push(&sp_view.route, to);
      to = sp_get(to, PARENT);
    }
  }
  while (sp_view.route.length) cost.redone += swap_log(sp_vector_pop(&sp_view.route), 0);
  enter_branch(branch);
  return cost;
}

SP_INLINE bool is_owned(sp_value branch) {
  return sp_get(branch, COPY) == sp_view.fingerprints[sp_view.depth].copy;
}

bool sp_owns_branch(void) { return is_owned(sp_view.fingerprints[sp_view.depth].branch); }

SP_INLINE uint32_t count_live(sp_value branch, int change) {
  uint32_t live = number_in(branch, LIVE) + (uint32_t)change;
  sp_node_of(branch)->field[LIVE] = SP_SMALL(live);
  return live;
}

void sp_retain_branch(void) {
  if (sp_owns_branch()) count_live(sp_view.fingerprints[sp_view.depth].branch, 1);
}

bool sp_take_over_branch(void) {
  sp_value branch = sp_view.fingerprints[sp_view.depth].branch;
  if (!is_owned(branch) || number_in(branch, LIVE) != 1) return false;
  count_live(branch, -1);
  return true;
}

void sp_grow_branch(void) {
  const sp_fingerprint *path = &sp_view.fingerprints[sp_view.depth];
  sp_value parent = path->branch, jump = sp_get(parent, JUMP), far = sp_get(jump, JUMP);
  uint32_t level = path->level + 1, jump_level = number_in(jump, LEVEL);
  if (SP_UNLIKELY(sp_depth_of(level) != sp_view.depth)) sp_fatal("the search is too deep");
  bool even = path->level - jump_level == jump_level - number_in(far, LEVEL);
  enter_branch(
      new_branch(parent, even ? far : parent, level, is_owned(parent) ? path->floor : level));
}

void sp_set_fork_note(sp_value note) { sp_set(sp_view.fingerprints[0].branch, FORK_NOTE, note); }

sp_value sp_note_of_fork_from(sp_value other) {
  sp_value own = sp_view.fingerprints[0].branch;
  while (own != other) {
    sp_value *deeper = number_in(own, LEVEL) >= number_in(other, LEVEL) ? &own : &other;
    *deeper = sp_get(*deeper, PARENT);
  }
  return sp_get(own, FORK_NOTE);
}

void sp_undo_log(sp_value log) {
  intptr_t count = 0;
  for (; log != SP_NIL; log = sp_get(log, NEXT), count++) restore(sp_node_of(log));
  sp_view.fingerprints[sp_view.depth].logged -= count;
}

/* Returns its parent. */
SP_INLINE sp_value undo_for_good(sp_value branch) {
  sp_undo_log(sp_get(branch, LOG));
  sp_node_of(branch)->field[LOG] = SP_NIL;
  return sp_get(branch, PARENT);
}

void sp_prune_branch(void) {
  sp_value branch = sp_view.fingerprints[sp_view.depth].branch;
  while (sp_get(branch, PARENT) != SP_NIL) {
    branch = undo_for_good(branch);
    if (!is_owned(branch) || count_live(branch, -1) > 0) break;
  }
  enter_branch(branch);
}

void sp_make_trunk(uint32_t level) {
  sp_fingerprint *path = &sp_view.fingerprints[0];
  sp_view.trunk = level;
  if (sp_get(path->branch, PARENT) == SP_NIL && path->level == level) {
    sp_node_of(path->branch)->field[LIVE] = SP_SMALL(0);
  } else {
    enter_branch(new_branch(SP_NIL, SP_NIL, level, 0));
  }
}

void sp_undo_to_trunk(void) {
  sp_value branch = sp_view.fingerprints[0].branch;
  while (sp_get(branch, PARENT) != SP_NIL) branch = undo_for_good(branch);
  enter_branch(branch);
  sp_make_trunk(sp_view.trunk);
}

/* Takes out of the log, and returns, the entries whose nodes the walk has not opened. */
static sp_value take_unreached(sp_value branch) {
  sp_value log = sp_get(branch, LOG), reached = SP_NIL, unreached = SP_NIL;
  while (log != SP_NIL) {
    sp_value entry = log;
    log = sp_get(entry, NEXT);
    bool is_reached = sp_node_of(sp_get(entry, NODE))->head == SP_OPENED_HEAD;
    sp_value *list = is_reached ? &reached : &unreached;
    sp_set(entry, NEXT, *list);
    *list = entry;
  }
  sp_set(branch, LOG, reached);
  return unreached;
}

/* The collector may not get to skip the link, so it lets go of the fields that it kept for undoing.
 */
static void redo_for_good(sp_node *entry) {
  sp_node *node = sp_node_of(entry->field[NODE]);
  entry->mark = (entry->mark & ~SP_MARK_LEVEL) | sp_view.trunk;
  restore(entry);
  for (uint32_t index = 1; index < sp_size_of(node); index++) node->field[index] = SP_UNIT;
}

void sp_trim_first_log(sp_node *catch_node, sp_value roots) {
  sp_value branch = sp_view.fingerprints[0].branch;
  for (; sp_get(branch, PARENT) != SP_NIL; branch = sp_get(branch, PARENT)) {
    swap_log(branch, 0);
    sp_vector_push(&sp_view.route, branch);
  }
  sp_walk walk = {0};
  sp_walk_past(&walk, catch_node);
  sp_walk_to(&walk, roots);
  while (walk.later.length) sp_walk_into(&walk, sp_node_of(sp_vector_pop(&walk.later)));
  sp_value log = take_unreached(sp_view.route.item[sp_view.route.length - 1]);
  sp_end_walk(&walk);
  for (; log != SP_NIL; log = sp_get(log, NEXT)) redo_for_good(sp_node_of(log));
  while (sp_view.route.length) swap_log(sp_vector_pop(&sp_view.route), 0);
}
