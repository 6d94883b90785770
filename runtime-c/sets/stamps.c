#include "sets/stamps.h"

#include "eval/branches.h"

/* A stamp lies above the levels of the outermost search, which the collector may renumber, and
 * below the marks of terms.h. The first serial stands for no branch: such a stamp always holds. */
enum {
  EVERYWHERE = 1 << (SP_WIDE_BITS - SP_FACT_BITS),
  SERIALS = (SP_LEVEL_NORMAL >> SP_FACT_BITS) - EVERYWHERE,
  SLOTS = SP_SIZED(256, 8),
};

/* A branch keeps its own stamp in its mark. To find the branch takes its level, which is kept in a
 * slot that several serials share. If another takes the slot, a term is only walked once more. */
static SP_PER_THREAD struct {
  uint32_t issued, clashes;
  uint32_t levels[SLOTS];
} stamps;

static uint32_t serial_of(const sp_node *node) { return sp_level_of(node) >> SP_FACT_BITS; }

/* The serial of the branch at that level on the running task's path, or 0. */
static uint32_t serial_at(uint32_t level) {
  uint32_t depth = sp_depth_of(level);
  if (level <= sp_view.trunk || depth > sp_view.depth) return 0;
  return level <= sp_view.fingerprints[depth].level ? serial_of(sp_branch_at(level)) : 0;
}

static bool is_slot_in_use(uint32_t serial) {
  uint32_t holder = serial_at(stamps.levels[serial % SLOTS]);
  return holder && holder % SLOTS == serial % SLOTS;
}

/* Returns 0 once the serials have run out. */
static uint32_t serial_for(uint32_t level) {
  enum { TRIES = 4 };
  uint32_t serial = serial_at(level);
  if (!serial) {
    if (stamps.issued + TRIES >= SERIALS) return 0;
    int tries = TRIES;
    do serial = EVERYWHERE + ++stamps.issued;
    while (--tries && is_slot_in_use(serial));
    sp_branch_at(level)->mark |= serial << SP_FACT_BITS;
  }
  stamps.levels[serial % SLOTS] = level;
  return serial;
}

/* A stamp that does not hold here may be that of a task which is waiting for its turn. Were it
 * always replaced, each task would walk the whole term again in each turn. So it is mostly left,
 * and the tasks soon have their stamps on different nodes. */
static bool yields_to_other_stamp(const sp_node *node) {
  enum { CLASHES_PER_REPLACEMENT = 7 };
  if (!(node->mark & SP_MARK_STAMPED) || sp_read_stamp(node, &(sp_summary){0, 0})) return false;
  return ++stamps.clashes % CLASHES_PER_REPLACEMENT;
}

static bool has_normal_stamp(sp_value term) {
  return sp_is_stamped_without(term, SP_HOLDS_PENDING);
}

bool sp_stamp(sp_node *node, sp_summary summary) {
  if (summary.level && yields_to_other_stamp(node)) return false;
  /* The copies of a set share their older branches, but see different links from outside. */
  uint32_t floor = sp_view.fingerprints[sp_depth_of(summary.level)].floor;
  uint32_t level = summary.level > floor ? summary.level : floor;
  uint32_t serial = level ? serial_for(level) : EVERYWHERE;
  if (!serial) return false;
  sp_has_normal_stamp = has_normal_stamp;
  node->mark &= ~SP_MARK_STATE;
  node->mark |= SP_MARK_STAMPED | serial << SP_FACT_BITS | summary.facts;
  return true;
}

bool sp_read_stamp(const sp_node *node, sp_summary *summary) {
  if (!(node->mark & SP_MARK_STAMPED) || sp_level_of(node) >= SP_LEVEL_NORMAL) return false;
  uint32_t serial = serial_of(node);
  summary->facts = node->mark & ((1 << SP_FACT_BITS) - 1);
  summary->level = serial == EVERYWHERE ? 0 : stamps.levels[serial % SLOTS];
  return serial == EVERYWHERE || serial == serial_at(summary->level);
}
