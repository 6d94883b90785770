/* Backtracking in C, for a choice that is needed where it is made. For `f x ? g y`, generated code
 * does this:
 *
 *   if (!sp_try()) return sp_choose(a node for `f x`, a node for `g y`);
 *   result = f(x);
 *   if (sp_retry(result)) return g(y);
 *   return sp_keep_alternative(result, a node for `g y`);
 *
 * So a first alternative that fails has cost no node. If it has a value, or is interrupted, both
 * alternatives need what is left of the C stack, and only then is that stored (evaluate.h).
 *
 * The node for `g y` then stands for the whole choice. In the first branch it is a link to that
 * branch's result, and backtracking undoes the link.
 *
 * A choice without a node is made twice if its first alternative needs the very call that is making
 * it, as in `let x = x + 1 ? 0`. That shows before any result leaves the call, which is then started
 * again (evaluate.c). */
#ifndef SP_CHOICES_H
#define SP_CHOICES_H

#include "eval/calls.h"
#include "eval/variables.h"

/* A fork's `alternatives`, if it is of this kind. */
#define SP_LAST_ALTERNATIVE SP_NIL

/* Whether every task that can see the running evaluation descends from the running task. */
SP_INLINE bool sp_is_exclusive(void) { return sp_view.level == sp_view.leaf; }

/* Whether an alternative that is bound to fail may be left out. A set would notice, if it had the
 * choice in its argument: its other values make a set in the failing branch too. */
SP_INLINE bool sp_may_refute(bool has_sets) {
  return !sp_choices.keeps_every_fork && (!has_sets || sp_is_exclusive());
}

/* The same in a generator that has its test in it. Where the scheduler wants to see the next fork,
 * an endless generator must not run on for a whole slice without one. */
SP_INLINE bool sp_may_refute_candidate(bool has_sets) {
  sp_choices.candidates++;
  return sp_choices.top < sp_choices.limit && (!has_sets || sp_is_exclusive());
}

SP_INLINE sp_choice_point *sp_push_choice_point(void) {
  sp_choice_point *point = sp_choices.top++;
  point->trail = sp_choices.trail;
  point->log = SP_NIL;
  sp_view.leaf++;
  sp_stats.forks++;
  return point;
}

void sp_depend_on_leaf(void);

/* Makes the next choice the running task's own, even if other tasks share the call that makes it. */
SP_INLINE void sp_own_choice(void) {
  if (SP_UNLIKELY(!sp_is_exclusive())) sp_depend_on_leaf();
}

/* Other tasks may need a choice that is not exclusive, and then share its node. */
SP_INLINE bool sp_try(void) {
  if (SP_UNLIKELY(!sp_is_exclusive() || sp_choices.top >= sp_choices.limit)) return false;
  sp_push_choice_point();
  sp_view.level = sp_view.leaf;
  sp_stats.choices++;
  return true;
}

/* If the first alternative has failed, goes back to before it. A failure in the argument of a set
 * is left to the scheduler. */
SP_INLINE bool sp_retry(sp_value result) {
  sp_interrupt *state = &sp_interruption;
  if (result || state->reason != SP_FAILED || SP_UNLIKELY(state->failure_level < sp_view.root)) {
    return false;
  }
  state->reason = SP_POLLED;
  sp_undo_choice_point(--sp_choices.top);
  sp_view.level = --sp_view.leaf;
  return true;
}

/* The *site* of a fork is a symbol with the name of the function that makes it (search/blame.h), or
 * 0. A choice node has it in the top bits of its id, where it takes no room. */
enum {
  SP_SITE_BITS = 32 - SP_HEAD_SYMBOL_SHIFT,
  SP_SITE_SHIFT = 8 * sizeof(sp_value) - SP_SITE_BITS
};

SP_INLINE uint32_t sp_site_of_choice(sp_value choice) {
  sp_value site = sp_get(choice, SP_CHOICE_SIZE - 1) >> SP_SITE_SHIFT;
  /* After a million million choices, the id reaches these bits. */
  return site < sp_program.symbol_count && sp_symbols[site].name ? (uint32_t)site : 0;
}

/* In a traced program a choice has one more field: the record of the call that made it. */
SP_INLINE bool sp_choices_hold_calls(void) {
  return sp_program.observer && sp_program.observer->sees_every_failure;
}

SP_INLINE sp_value sp_call_of_choice(sp_value choice) { return sp_get(choice, SP_CHOICE_SIZE); }

sp_value sp_new_traced_choice(unsigned fresh);

/* `sp_new_choice`, with a site. */
SP_INLINE sp_value sp_new_choice_in(unsigned fresh, uint32_t site) {
  sp_value choice = sp_choices_hold_calls() ? sp_new_traced_choice(fresh) : sp_new_choice(fresh);
  sp_node_of(choice)->field[SP_CHOICE_SIZE - 1] |= (sp_value)site << SP_SITE_SHIFT;
  return choice;
}

/* Passes on what a case has got for its scrutinee. If that is a variable on which the task must
 * fork, this notes the site. */
SP_INLINE sp_value sp_name_narrowing(sp_value result, sp_value scrutinee, uint32_t site) {
  if (SP_UNLIKELY(!result) && sp_interruption.subject == scrutinee) {
    sp_choices.narrowed = scrutinee;
    sp_choices.narrowed_in = site;
  }
  return result;
}

/* Starts to store the C stack, or goes on with that. */
sp_value sp_keep_alternative(sp_value result, sp_value other, uint32_t site);

/* Makes a choice node, and needs it. `fresh` is as for `sp_new_choice`. */
sp_value sp_choose(sp_value left, sp_value right, unsigned fresh, uint32_t site);

#endif
