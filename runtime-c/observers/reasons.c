#include "observers/reasons.h"

#include <stdio.h>

#include "observers/print.h"

/* A search may fail so a million times, and tell of the last. */
sp_value sp_fail_to_parse(sp_value text) {
  static SP_PER_THREAD char reason[SP_REASON_BYTES];
  sp_text quoted = {0};
  sp_print_abridged(&quoted, text);
  snprintf(reason, sizeof reason, "Prelude.read, which could not parse %s", quoted.bytes);
  sp_free(quoted.bytes);
  return sp_fail_in(reason);
}
