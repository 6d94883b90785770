#include "sprite_system.h"

/* The free variables that a function holds, each once. What is unevaluated stays so. */
SP_FUNCTION(Control_Search_Unsafe_prim_variablesIn, 1) {
  return sp_variables_in(args[0]);
}
