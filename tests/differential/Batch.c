/* The external functions of a batch of generated programs. */
#include <stdlib.h>

#include "sprite_external.h"

/* Keeps a value from the optimiser, which could otherwise compute most of a closed program. */
SP_FUNCTION(Batch_hide, 1) { return args[0]; }

static sp_value batch_numbers(const char *text) {
  char *end;
  long number = strtol(text, &end, 10);
  return end == text ? sp_nil() : sp_cons(sp_from_int(number), batch_numbers(end));
}

/* The numbers in the environment variable PROGRAMS, or [0]. */
SP_FUNCTION(Batch_selection, 0) {
  const char *text = getenv("PROGRAMS");
  return batch_numbers(text ? text : "0");
}
