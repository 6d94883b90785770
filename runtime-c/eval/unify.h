/* Strict unification, and the lazy kind that matches a functional pattern. */
#ifndef SP_UNIFY_H
#define SP_UNIFY_H

#include "eval/terms.h"

#define SP_IN_UNIFY "Prelude.=:="

sp_value sp_unify_nodes(sp_value left, sp_value right);

bool sp_fields_clash(const sp_node *left, const sp_node *right);

/* Whether an equation between two values is seen to fail, from their constructors and their
 * fields'. It binds nothing, so a search passes over a fact that does not fit without a choice
 * point. */
SP_INLINE bool sp_clash(sp_value left, sp_value right) {
  if (!sp_is_node(left | right)) return left != right;
  const sp_node *one = sp_node_of(left), *other = sp_node_of(right);
  return one->head != other->head || sp_fields_clash(one, other);
}

/* These return True, or fail. */
SP_INLINE sp_value sp_unify(sp_value left, sp_value right) {
  if (sp_is_node(left) || sp_is_node(right)) return sp_unify_nodes(left, right);
  return left == right ? SP_TRUE : sp_fail_in(SP_IN_UNIFY);
}
/* The same for a constructor term whose leaves are new variables, or have passed `sp_is_apart`. */
sp_value sp_unify_apart(sp_value value, sp_value term);

bool sp_lacks(sp_value term, sp_value value);

/* Whether a term is seen to be normal, and to be without `value` in case that is a variable. */
SP_INLINE bool sp_is_apart(sp_value term, sp_value value) {
  return sp_is_ground(term) || sp_lacks(term, value);
}

sp_value sp_match(sp_value pattern, sp_value argument);

/* `left =:= right`, not evaluated yet. */
sp_value sp_new_equation(uint32_t level, sp_value left, sp_value right);

/* Splits an unfinished unification into what it is working on, and what it could do meanwhile: its
 * other equations, or the fields of a term that it is normalising for a variable which has been
 * bound since. If there is nothing to split off, `first` is that variable, still unbound, or 0. */
bool sp_split_unification(sp_value node, uint32_t level, sp_value *first, sp_value *others);

#endif
