/* The solver's data in the heap: blobs (sprite_system.h) of 64-bit words, and lists. */
#ifndef SP_FD_BLOBS_H
#define SP_FD_BLOBS_H

#include <stdlib.h>
#include <string.h>

#include "sprite_system.h"

/* A blob is aligned to a word of the machine only. */
typedef int64_t sp_fd_word __attribute__((aligned(4), may_alias));

static inline sp_value sp_fd_new_blob(size_t words) {
  return sp_new_blob(words * sizeof(sp_fd_word));
}

#define SP_FD_EACH(cell, list) \
  for (sp_value cell = (list); cell != sp_nil(); cell = sp_field(cell, 1))

#endif
