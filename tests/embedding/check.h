#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sprite_embed.h"

#define CHECK(condition) \
  ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, sp_error_message()), exit(1)))

static inline bool says(const char *part) { return strstr(sp_error_message(), part); }

/* With options that last as long as the search. */
static inline void start_job(const char *name, int number, int argc, char **argv) {
  CHECK(sp_start(argc, argv));
  CHECK(sp_give(sp_from_string(name, strlen(name))) && sp_give(sp_from_int(number)));
}

typedef struct {
  int values, sum, pauses;
  sp_status last;
} tally;

static inline tally take_all(size_t steps) {
  tally it = {0};
  for (sp_value value; (it.last = sp_next_within(steps, &value)) != SP_END && it.last != SP_ERROR;) {
    if (it.last == SP_PAUSED) it.pauses++;
    else it.values++, it.sum += (int)sp_to_int(value);
  }
  return it;
}
