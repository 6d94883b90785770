/* The Prelude's functions on numbers, other than the arithmetic that the compiler emits inline. */
#include <math.h>
#include <stdlib.h>

#include "cells.h"
#include "float_text.h"
#include "integer.h"
#include "sprite_external.h"

static sp_value show_small(intptr_t integer) {
  sp_cells cells = sp_reserve_cells(sizeof "-4611686018427387904");
  uintptr_t rest = (uintptr_t)(integer < 0 ? -integer : integer);
  sp_value string = SP_NIL;
  do string = sp_next_cell(&cells, SP_CHAR('0' + rest % 10), string);
  while (rest /= 10);
  if (integer < 0) string = sp_next_cell(&cells, SP_CHAR('-'), string);
  sp_release_cells(cells);
  return string;
}

SP_FUNCTION(Prelude_prim_showInt, 1) {
  if (sp_is_small(args[0])) return show_small(sp_small_of(args[0]));
  char *text = sp_integer_text(args[0]);
  sp_value string = sp_from_string(text, strlen(text));
  free(text);
  return string;
}

SP_FUNCTION(Prelude_prim_readNatural, 2) {
  size_t count;
  char *digits = sp_to_string(args[1], &count);
  sp_value natural = sp_integer_read(digits, count, (unsigned)sp_small_of(args[0]));
  free(digits);
  return natural;
}

SP_FUNCTION(Prelude_prim_showFloat, 1) {
  char text[SP_FLOAT_TEXT_SIZE];
  sp_float_text(sp_float_of(args[0]), text);
  return sp_from_string(text, strlen(text));
}

SP_FUNCTION(Prelude_prim_readFloat, 1) {
  char *literal = sp_to_string(args[0], NULL);
  double number = sp_float_read(literal);
  free(literal);
  return sp_from_float(number);
}

static sp_value to_integer(const char *name, double whole) {
  if (isfinite(whole)) return sp_integer_from_float(whole);
  char text[SP_FLOAT_TEXT_SIZE];
  sp_float_text(whole, text);
  return sp_io_error("%s: %s has no integer value", name, text);
}

SP_FUNCTION(Prelude_prim_truncate, 1) {
  return to_integer("truncate", trunc(sp_float_of(args[0])));
}
SP_FUNCTION(Prelude_prim_round, 1) { return to_integer("round", rint(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_floor, 1) { return to_integer("floor", floor(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_ceiling, 1) { return to_integer("ceiling", ceil(sp_float_of(args[0]))); }

SP_FUNCTION(Prelude_prim_exp, 1) { return sp_from_float(exp(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_log, 1) { return sp_from_float(log(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_sin, 1) { return sp_from_float(sin(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_cos, 1) { return sp_from_float(cos(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_tan, 1) { return sp_from_float(tan(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_asin, 1) { return sp_from_float(asin(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_acos, 1) { return sp_from_float(acos(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_atan, 1) { return sp_from_float(atan(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_sinh, 1) { return sp_from_float(sinh(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_cosh, 1) { return sp_from_float(cosh(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_tanh, 1) { return sp_from_float(tanh(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_asinh, 1) { return sp_from_float(asinh(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_acosh, 1) { return sp_from_float(acosh(sp_float_of(args[0]))); }
SP_FUNCTION(Prelude_prim_atanh, 1) { return sp_from_float(atanh(sp_float_of(args[0]))); }

SP_FUNCTION(Prelude_prim_power, 2) {
  return sp_from_float(pow(sp_float_of(args[0]), sp_float_of(args[1])));
}
