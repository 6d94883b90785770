/* What can be seen of a term without evaluating it.
 *
 * `x =:= t` must bring `t` to normal form, and check that `x` does not occur in it. Doing that anew
 * at each equation would make a loop over a list quadratic, so a constructor remembers in its mark
 * what holds for every task that can see it. Each mark implies those before it:
 *
 *   SP_LEVEL_NORMAL    only constructors, literals and variables lie below it. Whatever binds those
 *                      is normal too, unless the program has `=:<=`; then nothing gets this mark;
 *   SP_LEVEL_GROUND    no variables do, but for those that were bound before it was made;
 *   SP_LEVEL_CONSTANT  no links do either, so it can leave a set without being copied.
 *
 * A normal term with variables would still be searched at each occurs check. So a new variable is
 * *loose*: in no task does it lie below a marked constructor, and its occurs check passes over all
 * of those. It is *held* for good once a survey meets it, as one does before any mark above it is
 * set. Binding a variable that is held, or that another task may come to hold, holds all in its
 * value. */
#ifndef SP_TERMS_H
#define SP_TERMS_H

#include "eval/evaluate.h"

/* The number of fields of a constructor; 0 for anything else. */
SP_INLINE uint32_t sp_constructor_size(sp_value value) {
  if (!sp_is_node(value)) return 0;
  const sp_node *node = sp_node_of(value);
  return sp_info_of(node)->kind == SP_KIND_CONSTRUCTOR ? sp_size_of(node) : 0;
}

/* A static node's mark counts as any of them. */
SP_INLINE bool sp_is_marked(sp_value term, uint32_t least) {
  return !sp_is_node(term) || sp_level_of(sp_node_of(term)) >= least;
}

/* Whether a term is known to hold no call, variable or link. A number has no fields. */
SP_INLINE bool sp_is_constant_term(sp_value term) {
  return sp_is_value(term) &&
         (sp_is_marked(term, SP_LEVEL_CONSTANT) || !sp_size_of(sp_node_of(term)));
}

/* A search that shares a value node may put a *stamp* in place of its mark (sets/stamps.h), and
 * then sets this hook. A value is never pinned, so the bit is free. */
#define SP_MARK_STAMPED SP_MARK_PINNED
extern SP_PER_THREAD bool (*sp_has_normal_stamp)(sp_value term);

SP_INLINE bool sp_is_free(sp_value value) {
  return sp_is_node(value) && sp_node_of(value)->head == SP_FREE_HEAD;
}

/* A flag in a variable's id. */
enum { SP_LOOSE = SP_FRESH_RIGHT };

SP_INLINE bool sp_is_loose(sp_value variable) {
  return sp_get(variable, SP_FREE_ID) & SP_LOOSE << 1;
}

SP_INLINE void sp_hold(sp_value variable) {
  sp_node_of(variable)->field[SP_FREE_ID] &= ~(sp_value)(SP_LOOSE << 1);
}

/* The mark for a new constructor whose fields are new variables. */
SP_INLINE uint32_t sp_mark_of_pattern(void) {
  return sp_program.binds_lazily ? 0 : SP_LEVEL_NORMAL;
}

typedef enum {
  SP_NORMAL,         /* the term is normal, and does not hold the variable */
  SP_HOLDS_VARIABLE, /* it is normal, and does */
  SP_UNSURE,         /* it is not normal, or too deep to tell quickly */
} sp_verdict;

/* Looks through a term for what is unevaluated, and for the unbound variable unless that is 0. It
 * marks the constructors that it can. */
sp_verdict sp_survey(sp_value term, sp_value variable);

SP_INLINE bool sp_is_normal(sp_value term) {
  return sp_is_marked(term, SP_LEVEL_NORMAL) || sp_survey(term, 0) == SP_NORMAL;
}

/* Whether a term is known to be ground, at a glance. The caller must come to depend on the leaf. */
SP_INLINE bool sp_is_ground(sp_value term) {
  if (sp_is_marked(term, SP_LEVEL_GROUND)) return true;
  return sp_node_of(term)->head < SP_HEAD(SP_SYMBOL_LINK + 1, 0) &&
         sp_is_marked(sp_first(term), SP_LEVEL_GROUND);
}

/* Whether the variable occurs in a normal term of any size. This marks too, also with no variable.
 */
bool sp_occurs(sp_value variable, sp_value term);

#endif
