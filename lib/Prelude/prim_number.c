/* The Prelude's functions on numbers, other than the arithmetic that the compiler emits inline. */
#include <math.h>
#include <stdlib.h>

#include "sprite_system.h"

SP_FUNCTION(Prelude_prim_showInt, 1) { return sp_show_integer(args[0]); }

SP_FUNCTION(Prelude_prim_readNatural, 2) {
  return sp_read_natural(args[1], (unsigned)sp_to_int(args[0]));
}

SP_FUNCTION(Prelude_prim_showFloat, 1) { return sp_show_float(sp_to_float(args[0])); }
SP_FUNCTION(Prelude_prim_readFloat, 1) { return sp_from_float(sp_read_float(args[0])); }

static sp_value to_integer(const char *name, double whole) {
  if (isfinite(whole)) return sp_from_whole_float(whole);
  char *text = sp_to_string(sp_show_float(whole), NULL);
  sp_value error = sp_io_error("%s: %s has no integer value", name, text);
  free(text);
  return error;
}

SP_FUNCTION(Prelude_prim_truncate, 1) {
  return to_integer("truncate", trunc(sp_to_float(args[0])));
}
SP_FUNCTION(Prelude_prim_round, 1) { return to_integer("round", rint(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_floor, 1) { return to_integer("floor", floor(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_ceiling, 1) { return to_integer("ceiling", ceil(sp_to_float(args[0]))); }

SP_FUNCTION(Prelude_prim_exp, 1) { return sp_from_float(exp(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_log, 1) { return sp_from_float(log(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_sin, 1) { return sp_from_float(sin(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_cos, 1) { return sp_from_float(cos(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_tan, 1) { return sp_from_float(tan(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_asin, 1) { return sp_from_float(asin(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_acos, 1) { return sp_from_float(acos(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_atan, 1) { return sp_from_float(atan(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_sinh, 1) { return sp_from_float(sinh(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_cosh, 1) { return sp_from_float(cosh(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_tanh, 1) { return sp_from_float(tanh(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_asinh, 1) { return sp_from_float(asinh(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_acosh, 1) { return sp_from_float(acosh(sp_to_float(args[0]))); }
SP_FUNCTION(Prelude_prim_atanh, 1) { return sp_from_float(atanh(sp_to_float(args[0]))); }

SP_FUNCTION(Prelude_prim_power, 2) {
  return sp_from_float(pow(sp_to_float(args[0]), sp_to_float(args[1])));
}
