/* Evaluation to normal form. A partial application is one already. */
#ifndef SP_NORMALISE_H
#define SP_NORMALISE_H

#include "eval/terms.h"

/* With `ground`, it then waits until no variable is left unbound. The result may still contain
 * indirections. */
sp_value sp_normalise(sp_value value, bool ground);

/* For `variable =:= value`. It stops short if the evaluation gives the variable a value, since the
 * equation may then fail though the term has no end. */
sp_value sp_normalise_for(sp_value variable, sp_value value);

sp_value sp_normalise_and_mark(sp_value value);

SP_INLINE sp_value sp_normal_form(sp_value value) {
  return sp_is_marked(value, SP_LEVEL_NORMAL) ? value : sp_normalise_and_mark(value);
}

SP_INLINE sp_value sp_ground_normal_form(sp_value value) {
  return sp_is_node(value) ? sp_normalise(value, true) : value;
}

/* The same, not evaluated yet. */
sp_value sp_new_normalisation(uint32_t level, sp_value value);

/* The term of a normalisation that has not ended, or 0. */
sp_value sp_term_being_normalised(sp_value node);

#endif
