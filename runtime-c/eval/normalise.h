/* Evaluation to normal form. A partial application is one already. */
#ifndef SP_NORMALISE_H
#define SP_NORMALISE_H

#include "eval/evaluate.h"

/* With `ground`, it then waits until no variable is left unbound. The result may still contain
 * indirections. */
sp_value sp_normalise(sp_value value, bool ground);

SP_INLINE sp_value sp_normal_form(sp_value value) { return sp_normalise(value, false); }

SP_INLINE sp_value sp_ground_normal_form(sp_value value) {
  return sp_is_node(value) ? sp_normalise(value, true) : value;
}

/* The same, not evaluated yet. */
sp_value sp_new_normalisation(uint32_t level, sp_value value);

/* The number of fields of a constructor; 0 for anything else. */
SP_INLINE uint32_t sp_constructor_size(sp_value value) {
  if (!sp_is_node(value)) return 0;
  const sp_node *node = sp_node_of(value);
  return sp_info_of(node)->kind == SP_KIND_CONSTRUCTOR ? sp_size_of(node) : 0;
}

/* The term of a normalisation that has not ended, or 0. */
sp_value sp_term_being_normalised(sp_value node);

#endif
