#include "evaluate.h"
#include "searches.h"
#include "sprite_external.h"
#include "stamps.h"
#include "variables.h"
#include "walk.h"

/* The free variables that a function holds, each once. What is unevaluated stays so. */
SP_FUNCTION(Control_Search_Unsafe_prim_variablesIn, 1) {
  sp_value variables = SP_NIL;
  sp_walk walk = {0};
  sp_walk_to(&walk, args[0]);
  while (walk.later.length) {
    sp_value term = sp_follow(sp_vector_pop(&walk.later));
    if (sp_is_marked(term, SP_LEVEL_GROUND) || !sp_size_of(sp_node_of(term))) continue;
    if (sp_is_stamped_without(term, SP_HOLDS_UNKNOWN)) continue;
    /* Evaluating a variable records that the result holds only while it is unbound. */
    if (sp_is_free(term)) {
      variables = sp_push(sp_evaluate(term), variables);
      sp_walk_past(&walk, sp_node_of(term));
    } else if (!sp_is_started_search(sp_node_of(term))) {
      sp_walk_into(&walk, sp_node_of(term));
    }
  }
  sp_poll_charge(2 * (uint64_t)sp_end_walk(&walk));
  return variables;
}
