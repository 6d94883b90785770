#include "sets/errands.h"

#include "graph/brent.h"
#include "os/options.h"
#include "sets/subsearch.h"

/* An errand's node holds the set to go on with, and the number of errands on the stack so far. */
enum { SET = 1, COUNT, ERRAND_SIZE };

/* How many errands on a task's stack wait for the running one. Below them is an ordinary set. */
static size_t waiting_errands(uint32_t depth) {
  sp_value top = sp_first(sp_tasks.searches[depth].work.stack);
  return sp_is_set_of_kind(top, SP_ERRAND) ? (size_t)sp_small_of(sp_get(top, COUNT)) : 0;
}

/* An errand is taken up again directly, or a chain of them would take quadratic time. */
void sp_pause_set(void) {
  bool is_errand = sp_current_set()->is_errand;
  sp_value node = sp_leave_paused();
  if (!is_errand) return;
  sp_node *errand = sp_new_function(SP_SYMBOL_SUBSEARCH, ERRAND_SIZE, sp_view.leaf);
  errand->field[0] = SP_ERRAND;
  errand->field[SET] = node;
  errand->field[COUNT] = SP_SMALL(waiting_errands(sp_view.depth) + 1);
  sp_push_work((sp_value)errand);
}

static void flip_overdue(sp_value node) {
  sp_value *flags = &sp_node_of(node)->field[SP_SET_FLAGS];
  *flags = SP_SMALL(sp_small_of(*flags) ^ SP_SET_OVERDUE);
}

void sp_pause_overdue_errand(void) { flip_overdue(sp_leave_paused()); }

/* Tells, once, that the set used up a turn as an errand. */
static bool take_overdue(sp_value node) {
  if (!sp_is_set_of_kind(node, SP_PAUSED_SET)) return false;
  if (!(sp_small_of(sp_get(node, SP_SET_FLAGS)) & SP_SET_OVERDUE)) return false;
  flip_overdue(node);
  return true;
}

/* Whether the set is found to wait for the errand that needs it. This walks the chain of errands
 * that wait for one another, and so is done only each time that the chain doubles. */
static bool closes_circle(sp_value node, uint32_t owner) {
  if (!sp_sets.at[owner + 1].is_errand || !sp_has_doubled(waiting_errands(owner))) return false;
  for (sp_value stack = sp_tasks.searches[owner].work.stack;; stack = sp_rest(stack)) {
    sp_value entry = sp_first(stack);
    if (!sp_is_set_of_kind(entry, SP_ERRAND)) return sp_follow(entry) == node;
    if (sp_follow(sp_get(entry, SET)) == node) return true;
  }
}

bool sp_puts_off_errand(sp_value node, uint32_t owner) {
  if (sp_options.strategy != SP_SEARCH_FAIR) return false;
  if (!take_overdue(node) && !closes_circle(node, owner)) return false;
  sp_shorten_turns(owner + 1, sp_view.depth, UINT64_MAX);
  return true;
}

/* Each errand has a turn of its own, so an endless chain of them would never give way. The errand
 * at the end of a long chain therefore has its turn ended at once. */
void sp_limit_chain_of_errands(void) {
  enum { LONG_CHAIN = 1024 };
  if (sp_options.strategy != SP_SEARCH_FAIR) return;
  size_t length = waiting_errands(sp_view.depth - 1);
  if (length >= LONG_CHAIN && sp_has_doubled(length)) sp_set_deadline(sp_view.depth, 0);
}
