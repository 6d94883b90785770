/* The solver's data in the heap.
 *
 * A *blob* is a big integer whose limbs are the solver's bytes. So the collector, set functions and
 * `--jobs` need know nothing of it. No other file of the solver includes the runtime's headers. */
#ifndef SP_FD_BLOBS_H
#define SP_FD_BLOBS_H

#include <stdlib.h>
#include <string.h>

#include "cleanups.h"
#include "heap.h"
#include "polling.h"
#include "sprite_external.h"

/* Nodes are aligned to a word only. */
typedef int64_t sp_fd_word __attribute__((aligned(4), may_alias));

static inline void *sp_fd_bytes_of(sp_value blob) { return ((sp_big *)blob)->limb; }

static inline bool sp_fd_is_blob(sp_value node) { return sp_node_of(node)->head == SP_BIG_HEAD; }

/* A last limb of 1 makes it a proper integer. */
static inline sp_value sp_fd_new_blob(size_t words) {
  size_t limbs = words * sizeof(sp_fd_word) / sizeof(sp_limb) + 1;
  sp_big *blob = (sp_big *)sp_allocate(SP_BIG_WORDS(limbs));
  sp_set_header((sp_node *)blob, SP_BIG_HEAD, 0);
  blob->length = (uint32_t)limbs;
  blob->negative = false;
  blob->limb[limbs - 1] = 1;
  return (sp_value)blob;
}

/* The fields of a constructor. Only one that was made in this call may be changed. */
static inline sp_value *sp_fd_fields_of(sp_value node) { return sp_node_of(node)->field; }

/* Says of a new constructor that only plain data lies below it. The runtime then neither searches
 * it for calls each time that it is an external's argument, nor copies it out of a set. */
static inline void sp_fd_mark_as_constant(sp_value node) {
  sp_node_of(node)->mark = SP_LEVEL_CONSTANT;
}

#define SP_FD_EACH(cell, list) \
  for (sp_value cell = (list); cell != SP_NIL; cell = sp_field(cell, 1))

#endif
