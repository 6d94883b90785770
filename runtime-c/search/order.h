/* Ordered searches: finite ones whose values must come in depth-first order, such as a labelling.
 *
 * The library makes each choice of such a search by narrowing a new variable, which it has marked
 * with the search's *key*. A finite search needs no fairness among its own tasks, so they stay in
 * one group (queue.h) for as long as it goes on making choices. If what follows one of its values
 * runs too long instead, it may never end: the order is then given up, and every task has its turn.
 * A choice that is older than the search has its turn in any case. */
#ifndef SP_ORDER_H
#define SP_ORDER_H

#include "eval/variables.h"
#include "search/searches.h"

/* A marked variable has the key in place of its id, and a flag that otherwise only choices have. */
enum { SP_ORDERED = SP_FRESH_LEFT, SP_ORDER_KEYS = (1 << (30 - SP_FRESH_BITS)) - 1 };

/* Marks a variable that nothing else holds. `search` is any number that names the search. */
SP_INLINE void sp_mark_in_order(sp_value variable, uint64_t search) {
  intptr_t key = (intptr_t)(search % SP_ORDER_KEYS) + 1;
  sp_node_of(variable)->field[SP_FREE_ID] = SP_SMALL(key << SP_FRESH_BITS | SP_ORDERED);
  sp_turns *turns = &sp_tasks.searches[sp_owner_of_node(variable)].queue.turns;
  if (turns->order == key) turns->has_moved_on = true;
}

/* The key of the ordered search that a fork belongs to, or 0. The variable may be bound by now. */
SP_INLINE intptr_t sp_order_of_fork(sp_value subject, sp_value alternatives) {
  if (!alternatives || sp_is_nullary(alternatives) || !sp_is_node(subject)) return 0;
  if (sp_size_of(sp_node_of(subject)) != SP_FREE_SIZE) return 0;
  intptr_t id = sp_small_of(sp_get(subject, SP_FREE_ID));
  return id & SP_ORDERED ? id >> SP_FRESH_BITS : 0;
}

#endif
