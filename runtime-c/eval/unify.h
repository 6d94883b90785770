/* Strict unification, and the lazy kind that matches a functional pattern. */
#ifndef SP_UNIFY_H
#define SP_UNIFY_H

#include "eval/evaluate.h"

#define SP_IN_UNIFY "Prelude.=:="

sp_value sp_unify_nodes(sp_value left, sp_value right);

/* Whether two values differ in their outermost constructors, or are different small atoms. */
SP_INLINE bool sp_clash(sp_value left, sp_value right) {
  return sp_is_node(left | right) ? sp_node_of(left)->head != sp_node_of(right)->head
                                  : left != right;
}

/* These return True, or fail. */
SP_INLINE sp_value sp_unify(sp_value left, sp_value right) {
  if (sp_is_node(left) || sp_is_node(right)) return sp_unify_nodes(left, right);
  return left == right ? SP_TRUE : sp_fail_in(SP_IN_UNIFY);
}
/* The same for a constructor term that is normal, and whose variables nothing else holds yet. */
sp_value sp_unify_apart(sp_value value, sp_value term);
sp_value sp_match(sp_value pattern, sp_value argument);

/* `left =:= right`, not evaluated yet. */
sp_value sp_new_equation(uint32_t level, sp_value left, sp_value right);

/* Splits an unfinished unification into what it is working on, and what it could do meanwhile: its
 * other equations, or the fields of a term that it is normalising for a variable which has been
 * bound since. If there is nothing to split off, `first` is that variable, still unbound, or 0. */
bool sp_split_unification(sp_value node, uint32_t level, sp_value *first, sp_value *others);

#endif
